//! Marks for Valgrind's memcheck, which reports each branch and address that depends on undefined
//! memory. Secrets are marked undefined where they enter this layer, and memcheck follows them
//! from there. Outside the unit tests these functions are empty.

const MAKE_MEM_UNDEFINED: u64 = 0x4d43_0001;
const MAKE_MEM_DEFINED: u64 = 0x4d43_0002;

pub(crate) fn mark_secret<T>(memory: &mut [T]) {
    client_request(MAKE_MEM_UNDEFINED, memory);
}

pub(crate) fn mark_public<T>(memory: &mut [T]) {
    client_request(MAKE_MEM_DEFINED, memory);
}

#[cfg(all(test, target_arch = "x86_64"))]
fn client_request<T>(request: u64, memory: &mut [T]) {
    let address = memory.as_mut_ptr().expose_provenance() as u64;
    let arguments = [request, address, size_of_val(memory) as u64, 0, 0, 0];
    // SAFETY: the rotations add up to 128 bits, so a real processor changes only its flags.
    unsafe {
        std::arch::asm!(
            "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
            in("rax") arguments.as_ptr(),
            inout("rdx") 0u64 => _,
            options(nostack),
        );
    }
}

#[cfg(not(all(test, target_arch = "x86_64")))]
fn client_request<T>(_request: u64, _memory: &mut [T]) {}
