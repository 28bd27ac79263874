//! The compact instructions that functions are lowered to.

use std::ops::Range;

use smallvec::SmallVec;

use super::BinaryOp;
use super::arithmetic::Fetch;
use super::sync::{Family, SyncOp};
use super::types::{Scalar, Type};
use crate::text::Span;

pub type FunctionId = usize;
pub type Register = u32;
/// An index into [`super::Program::shapes`].
pub type ShapeId = u32;

/// Every call passes these two first: where a class result goes, and `this`.
pub const RESULT: Register = 0;
pub const THIS: Register = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Register(Register),
    Constant(u64),
}

impl Input {
    pub const ZERO: Self = Self::Constant(0);

    pub fn register(self) -> Option<Register> {
        if let Self::Register(register) = self { Some(register) } else { None }
    }

    pub fn constant(self) -> Option<u64> {
        if let Self::Constant(value) = self { Some(value) } else { None }
    }
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub op: Op,
    pub output: Option<Register>,
    pub inputs: SmallVec<[Input; 2]>,
    pub span: Span,
}

/// Each comment lists the inputs.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    /// Anything; it only keeps the registers from being reused before this point.
    Nothing,
    /// value
    Copy,
    /// value: a copy of a variable, which must have been initialised
    Use,
    /// value
    KillDependency,
    /// left, right
    Binary(BinaryOp, Scalar),
    /// value
    Convert(Scalar, Scalar),
    /// old value, operand: what a `fetch_` operation stored
    Fetched(Fetch, Scalar),
    /// pointer, index
    Index {
        stride: u64,
        bound: Option<u64>,
    },
    /// pointer, pointer
    Distance {
        stride: u64,
    },
    Jump(u32),
    /// condition
    JumpUnless(u32),
    /// Compares the thread's state with earlier visits, given the registers that still matter.
    LoopHead(Box<[Register]>),
    /// count, and the address of the container that names the object
    Allocate(ShapeId),
    /// address: a variable or a temporary goes out of scope
    Release,
    /// address
    Delete(super::Storage),
    /// address: how many elements `new[]` made
    ElementCount,
    /// address. A raw load copies an object and may meet an indeterminate value.
    Load {
        raw: bool,
        volatile: bool,
    },
    /// address, value
    Store {
        volatile: bool,
    },
    /// address, order, operand, expected value, failure order
    Atomic(Atomic),
    /// address, operand
    Sync(SyncOp),
    /// The value that a compare-exchange read, on which the answer depends.
    ExchangeSucceeded,
    /// order
    Fence,
    /// function, then the arguments
    Call,
    /// value
    Return,
    /// function, then the arguments. Those marked are objects that move to the new thread.
    Spawn(Box<[bool]>),
    /// thread
    Join,
    /// value: the final value of a register that outcomes report
    Observe(u32),
    /// The address of this thread's copy of a variable, or 0. With an input, sets it.
    ThreadLocal(u32),
    Service(Service),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atomic {
    Load,
    /// The load inside `wait`.
    Wait,
    Store,
    Exchange,
    Fetch(Fetch, Scalar),
    CompareExchange {
        weak: bool,
    },
}

/// What the machine does on the library's behalf.
#[derive(Clone, Debug, PartialEq)]
pub enum Service {
    /// Static initialisation is over: the globals hold their initial values.
    Begin,
    /// function, its `this`, and whether only the main thread should
    AtThreadExit,
    /// Takes the newest of those off the list: a tuple of the function and its `this`, or 0.
    NextAtThreadExit,
    /// Whether, under the model in force, an atomic without an initializer starts as 0.
    ZeroesAtomics,
    /// address: an `atomic_ref` to it begins
    Borrow,
    /// address
    EndBorrow,
    /// left, right: integers that may have been cast from pointers
    AddressArithmetic(BinaryOp, Scalar),
    /// pointer: a `void*` becomes a pointer to this type
    CheckView(Scalar),
    /// bytes: how many cells they cover in an array of this type
    CellsIn(Type),
    /// cell, byte: the value of that cell of such an array when all its bytes are the same
    Repeated(Type),
    /// value
    ExitThread,
    ExitProgram,
    ThreadId,
    /// The id that the next thread which this one starts will have.
    NextThreadId,
    /// thread
    Detach,
    /// text
    Print,
    /// Ends a statement that may have printed.
    Flush,
    /// format, then values of these types
    Format(FormatStyle, Box<[Type]>),
    /// pointer: whether it points to interned characters
    IsText,
    /// text
    TextLength,
    /// text, text
    Concatenate,
    /// text, start, length
    Substring,
    /// cells
    Pack,
    /// tuple, index
    Unpack,
    /// message
    Fail(Failure),
    /// The execution does not count: `readsvalue` saw another value.
    Discard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormatStyle {
    Printf,
    Braces,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Assertion,
    Undefined,
    /// Not the program's fault: memorder cannot go on.
    Unsupported,
}

/// A variable as the stepper shows it.
#[derive(Clone, Debug)]
pub struct Local {
    pub name: String,
    pub ty: Type,
    pub register: Register,
    /// The register holds its address, not its value.
    pub in_memory: bool,
    pub live: Range<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Function {
    pub name: String,
    pub span: Span,
    pub code: Vec<Instruction>,
    pub registers: u32,
    pub locals: Vec<Local>,
    /// For each instruction, a filter of the locations that the rest of the function may store to.
    pub later_stores: Vec<StoreFilter>,
    /// For each instruction, the registers that still matter there. Empty unless the function has a loop.
    pub live: Vec<RegisterSet>,
    /// The heads of the loops that have no way out.
    pub endless_loops: Vec<u32>,
}

/// Registers past the first 64 always count as members.
#[derive(Clone, Copy, Debug, Default)]
pub struct RegisterSet(u64);

impl RegisterSet {
    pub const ALL: Self = Self(u64::MAX);

    pub fn contains(self, register: usize) -> bool {
        register >= 64 || self.0 >> register & 1 == 1
    }
}

impl FromIterator<Register> for RegisterSet {
    fn from_iter<I: IntoIterator<Item = Register>>(registers: I) -> Self {
        Self(registers.into_iter().filter_map(|register| 1_u64.checked_shl(register)).sum())
    }
}

/// A set of addresses that may hold more than was put in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StoreFilter(u64);

impl StoreFilter {
    pub const ALL: Self = Self(u64::MAX);
    pub const ANY_ATOMIC: Self = Self((1 << 61) - 1);
    /// Stands for any plain object. Most such stores are to a thread's own, so they do not count as [`Self::ALL`].
    pub const PLAIN_THROUGH_POINTER: Self = Self(1 << 63);

    /// Objects are reached through the library, so only their kind is known.
    pub fn of_objects(family: Family) -> Self {
        Self(if family == Family::Mutex { 1 << 62 } else { 1 << 61 })
    }

    pub fn of(address: u64) -> Self {
        Self(1 << (address % 61))
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl std::ops::BitOr for StoreFilter {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
