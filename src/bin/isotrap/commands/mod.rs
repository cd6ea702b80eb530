//! The subcommands.

pub mod demo;
pub mod function;
pub mod inspect;
pub mod keys;
pub mod messages;
pub mod raw;

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn strings<T: ToString>(values: impl IntoIterator<Item = T>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}
