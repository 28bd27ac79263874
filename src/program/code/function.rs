//! A finished function: its instructions, and what the passes have found out about them.

use std::ops::Range;

use super::{Instruction, Register, RegisterSet, StoreFilter};
use crate::program::types::Type;
use crate::text::Span;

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
