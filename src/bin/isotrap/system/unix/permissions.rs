//! Modes and owners.

use std::fs::{self, File, Metadata, OpenOptions, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::Path;

use rustix::process::geteuid;

use crate::system::Access;

pub fn others_can_read(file: &Metadata) -> bool {
    file.is_file() && file.mode() & 0o044 != 0
}

pub fn can_write(path: &Path) -> bool {
    // Any other cause, such as a file system that is read-only, is named when we write.
    rustix::fs::access(path, rustix::fs::Access::WRITE_OK) != Err(rustix::io::Errno::ACCESS)
}

/// Whether a stranger may have put the file in a folder like `/tmp`, to be given what replaces it.
pub fn may_be_planted(file: &Metadata, folder: &Path) -> io::Result<bool> {
    const STICKY_AND_OPEN: u32 = 0o1002;
    let folder = fs::metadata(folder)?;
    Ok(folder.mode() & STICKY_AND_OPEN == STICKY_AND_OPEN
        && ![geteuid().as_raw(), folder.uid()].contains(&file.uid()))
}

pub fn for_new_file(access: Access) -> OpenOptions {
    let mut options = File::options();
    options.write(true).mode(access as u32);
    options
}

/// Gives a new, private file the owner and the group of the one it replaces, where we may, and a
/// mode that lets in nobody whom the old mode or `access` keeps out.
pub fn inherit(file: &File, old_path: &Path, old: &Metadata, access: Access) {
    let mut mode = old.mode() & access as u32;
    let has_group = fchown(file, None, Some(old.gid())).is_ok();
    // A list sets the mode too, so a secret must never have one, even for a moment.
    if access != Access::Owner && !(has_group && copy_access_list(old_path, file).is_ok()) {
        // The group's bits would now speak of other people.
        let common = mode & (mode >> 3) & 0o7;
        mode = mode & 0o700 | common << 3 | common;
    }
    // A file system without modes refuses this, and the file stays as it was made.
    let _ = file.set_permissions(Permissions::from_mode(mode));
    // Only root may give a file away.
    let _ = fchown(file, Some(old.uid()), None);
}

/// With a POSIX access control list, the group's bits are a mask for the entries of the list.
#[cfg(target_os = "linux")]
fn copy_access_list(from: &Path, to: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fremovexattr, fsetxattr, getxattr};
    use rustix::io::Errno;

    const NAME: &str = "system.posix_acl_access";
    let mut list = vec![0; 1 << 16];
    let absent = match getxattr(from, NAME, &mut list[..]) {
        Ok(len) => return Ok(fsetxattr(to, NAME, &list[..len], XattrFlags::empty())?),
        // The new file may have been given the folder's default list.
        Err(Errno::NODATA) => fremovexattr(to, NAME),
        Err(error) => Err(error),
    };
    match absent {
        Ok(()) | Err(Errno::NODATA | Errno::NOTSUP) => Ok(()),
        Err(error) => Err(error.into()),
    }
}

#[cfg(not(target_os = "linux"))]
fn copy_access_list(_: &Path, _: &File) -> io::Result<()> {
    Ok(())
}
