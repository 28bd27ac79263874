//! What is known of an object before it exists: its type, its name and where it is stored.

use super::types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Storage {
    Static,
    Automatic,
    New,
    NewArray,
    /// From `malloc`, or inside a container.
    Raw,
}

impl Storage {
    /// What is wrong with ending such an object's life in the way of `freed`, through a pointer at `offset`.
    pub fn misuse(self, freed: Self, offset: u64) -> Option<&'static str> {
        match (self, freed) {
            _ if offset != 0 => Some("a pointer into the middle of an object is freed"),
            _ if self == freed => None,
            (Self::Static | Self::Automatic, _) => Some("a variable is freed as if it came from the heap"),
            _ => Some("memory is freed in another way than it was allocated: `new`, `new[]` and `malloc` do not mix"),
        }
    }
}

/// What all the objects from one declaration or one `new` have in common.
#[derive(Clone, Debug)]
pub struct Shape {
    pub name: String,
    /// The type of one element.
    pub ty: Type,
    pub cells: u64,
    pub storage: Storage,
    pub zeroed: bool,
    /// The class of the container that lends the object its name.
    pub owner: Option<Type>,
}
