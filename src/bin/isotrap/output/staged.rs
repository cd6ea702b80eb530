//! A file that is whole on the disk before it takes its name.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use tempfile::{NamedTempFile, TempPath};

use super::{Access, Destination, Replace};
use crate::failure::{About, Outcome};
use crate::system::{self, permissions, signals, unnamed};

/// It leaves nothing behind unless it is committed.
pub struct Staged<'a> {
    destination: &'a Destination,
    file: File,
    /// An unnamed file has none, but for the moment before it replaces another.
    hidden_name: Option<TempPath>,
}

impl<'a> Staged<'a> {
    pub(super) fn new(destination: &'a Destination, old: Option<&Metadata>) -> io::Result<Self> {
        let access = if old.is_some() { Access::Owner } else { destination.access };
        let (file, hidden_name) = match unnamed::create(destination.folder(), access) {
            Some(file) => (file, None),
            None => {
                let mut held = signals::hold()?;
                let create =
                    |path: &Path| permissions::for_new_file(access).create_new(true).open(path);
                let (file, name) = hidden(destination, create)?.into_parts();
                held.remove_on_signal(&name)?;
                (file, Some(name))
            }
        };
        if let Some(old) = old {
            permissions::inherit(&file, &destination.target, old, destination.access);
        }
        Ok(Self { destination, file, hidden_name })
    }

    pub(super) fn filled(mut self, bytes: &[u8]) -> io::Result<Self> {
        self.file.write_all(bytes)?;
        self.file.sync_all().map(|()| self)
    }

    /// Only a rename replaces a file, and it needs a name to start from.
    fn prepare_to_replace(&mut self) -> io::Result<()> {
        if self.hidden_name.is_none() {
            let linked = hidden(self.destination, |name| unnamed::link(&self.file, name))?;
            self.hidden_name = Some(linked.into_temp_path());
        }
        Ok(())
    }

    fn take_name(mut self) -> io::Result<()> {
        let target = &self.destination.target;
        let may_replace = !matches!(self.destination.replace, Replace::Nothing);
        match self.hidden_name.take() {
            Some(name) if may_replace => Ok(name.persist(target)?),
            Some(name) => Ok(name.persist_noclobber(target)?),
            None => match unnamed::link(&self.file, target) {
                // Another process was quicker.
                Err(error) if may_replace && error.kind() == ErrorKind::AlreadyExists => {
                    self.prepare_to_replace()?;
                    self.take_name()
                }
                linked => linked,
            },
        }
    }
}

fn hidden<T>(
    destination: &Destination,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".isotrap-").make_in(destination.folder(), make)
}

/// Names the files in order, with no signal in between, and then makes the names last.
pub fn commit<const N: usize>(files: [Staged; N]) -> Outcome {
    let destinations = files.each_ref().map(|file| file.destination);
    let held = signals::hold()?;
    take_names(files)?;
    drop(held);
    destinations.iter().try_for_each(|destination| {
        system::sync_folder(destination.folder()).about(destination.path.display())
    })
}

fn take_names<const N: usize>(mut files: [Staged; N]) -> Outcome {
    // What may need room on the disk is done for all, before any old file is lost.
    for file in files.iter_mut().filter(|file| file.destination.target.exists()) {
        file.prepare_to_replace().about(file.destination.path.display())?;
    }
    files.into_iter().try_for_each(|file| {
        let path = &file.destination.path;
        file.take_name().about(path.display())
    })
}
