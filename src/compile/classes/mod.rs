//! Classes: what members they have and where those lie.
//!
//! The program keeps each class's layout. [`Classes`] keeps what only the front end needs, under the same numbers; other
//! concerns can read it and only this one can change it.

mod abi;
mod declare;
mod layout;
mod members;
mod table;

pub use self::declare::{declare, declare_instance, forward_declare};
pub use self::layout::{Captured, define_closure, member_scope, require_layout};
pub use self::members::{
    initializer_list_element, is_aggregate, is_bare_storage, methods, own_routines, user_destructor, written_routines,
};
pub use self::table::{Classes, Constness, Origin};
