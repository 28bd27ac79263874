//! Atomic operations, however they are spelt: as members, as operators, as C's functions or as the compiler's builtins.
//!
//! Every spelling comes down to a [`Method`](methods::Method) on a [`Cell`](cell::Cell), which `operations` emits.

mod cell;
mod free_functions;
mod legacy;
mod methods;
mod operations;
mod operators;
mod orders;

pub use self::cell::pack;
pub use self::free_functions::{atomic_function_names, call_function};
pub use self::operations::atomic_method;
pub use self::operators::{implicit_load, implicit_store, implicit_update};
