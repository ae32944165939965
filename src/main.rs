//! The `brunovsky` command.

fn main() {}
