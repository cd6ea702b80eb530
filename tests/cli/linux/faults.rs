//! Makes system calls of the command fail, as they do on other systems or on a full disk.

use std::mem::offset_of;
use std::os::unix::process::CommandExt;
use std::process::Command;

use libc::{
    BPF_ABS, BPF_JEQ, BPF_JMP, BPF_JSET, BPF_LD, BPF_RET, BPF_W, c_int, c_long, seccomp_data,
    sock_filter,
};

use super::checked;

/// As on a file system that has no unnamed files.
pub fn without_unnamed_files(command: &mut Command) -> &mut Command {
    let flag = (libc::O_TMPFILE & !libc::O_DIRECTORY) as u32;
    // The C library calls `openat`, whose third argument has the flags.
    let flags = offset_of!(seccomp_data, args) + 16 + 4 * usize::from(cfg!(target_endian = "big"));
    let condition = [load(flags), skip_unless(BPF_JSET, flag, 1)];
    filter(command, libc::SYS_openat, &condition, libc::EOPNOTSUPP)
}

pub fn failing(command: &mut Command, call: c_long, error: c_int) -> &mut Command {
    filter(command, call, &[], error)
}

fn filter<'a>(
    command: &'a mut Command,
    call: c_long,
    condition: &[sock_filter],
    error: c_int,
) -> &'a mut Command {
    let answer = |k| sock_filter { code: BPF_RET as u16, jt: 0, jf: 0, k };
    let is_call = skip_unless(BPF_JEQ, call as u32, condition.len() as u8 + 1);
    let answers = [answer(libc::SECCOMP_RET_ERRNO | error as u32), answer(libc::SECCOMP_RET_ALLOW)];
    let mut steps = [&[load(offset_of!(seccomp_data, nr)), is_call], condition, &answers].concat();
    let install = move || {
        let program = libc::sock_fprog { len: steps.len() as u16, filter: steps.as_mut_ptr() };
        // SAFETY: the program points to as many steps as it says.
        unsafe {
            checked(libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1usize, 0usize, 0usize, 0usize))?;
            checked(libc::prctl(libc::PR_SET_SECCOMP, libc::SECCOMP_MODE_FILTER as usize, &program))
        }
    };
    // SAFETY: the closure makes only system calls.
    unsafe { command.pre_exec(install) }
}

fn load(offset: usize) -> sock_filter {
    sock_filter { code: (BPF_LD | BPF_W | BPF_ABS) as u16, jt: 0, jf: 0, k: offset as u32 }
}

fn skip_unless(test: u32, k: u32, steps: u8) -> sock_filter {
    sock_filter { code: (BPF_JMP | test) as u16, jt: 0, jf: steps, k }
}
