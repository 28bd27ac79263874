//! Names, types, and lowering to compact instructions.

pub mod address;
pub mod arithmetic;
pub mod bytes;
pub mod code;
mod condition;
mod edition;
pub mod format;
mod interned;
mod operator;
mod order;
mod order_site;
mod scalar;
pub mod sync;
pub mod types;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use self::address::Address;
use self::code::{Function, FunctionId, ShapeId};
pub use self::condition::{Condition, LitmusTest, Quantifier};
pub use self::edition::Edition;
pub use self::interned::Interned;
pub use self::operator::BinaryOp;
pub use self::order::{Order, OrderRole};
pub use self::order_site::OrderSite;
use self::types::{Type, Types};
use crate::text::{Diagnostic, Source, Span};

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

#[derive(Clone, Copy, Debug)]
pub enum Holder {
    Memory(Address),
    /// Set by [`code::Op::Observe`] with this value's index.
    Register,
}

/// A final value that outcomes report.
#[derive(Clone, Debug)]
pub struct Observed {
    pub name: Arc<str>,
    pub ty: Type,
    pub holder: Holder,
    /// Only a litmus test's `filter` looks at it.
    pub hidden: bool,
}

#[derive(Debug)]
pub struct Program {
    pub source: Source,
    pub edition: Edition,
    pub types: Types,
    pub functions: Vec<Function>,
    /// Initialises the globals, then runs `main` or starts the threads.
    pub entry: FunctionId,
    /// The names of the threads that the entry starts, when there is no `main`.
    pub root_threads: Vec<String>,
    pub shapes: Vec<Shape>,
    pub globals: Vec<(Address, ShapeId)>,
    pub observed: Vec<Observed>,
    pub interned: Interned,
    /// The integer literals, among which thin-air values are guessed.
    pub constants: Vec<u64>,
    pub labels: FxHashMap<u32, String>,
    pub order_sites: Vec<OrderSite>,
    pub uses_consume: bool,
    /// The atomics that may be stored to by an operation that is no release.
    pub unreleased_stores: code::StoreFilter,
    /// Whether an atomic operation may read without acquiring.
    pub has_unacquired_loads: bool,
    pub litmus: Option<LitmusTest>,
    pub warnings: Vec<Diagnostic>,
}

impl Program {
    pub fn has_main(&self) -> bool {
        self.root_threads.is_empty()
    }

    /// The operations on synchronisation objects in all of its functions.
    pub fn sync_ops(&self) -> impl Iterator<Item = sync::SyncOp> {
        let code = self.functions.iter().flat_map(|function| &function.code);
        code.filter_map(|instruction| if let code::Op::Sync(op) = instruction.op { Some(op) } else { None })
    }

    pub fn line_of(&self, span: Span) -> u32 {
        if span.in_library() { 0 } else { self.source.line_of(span.start) }
    }
}
