//! What the stepper shows of the machine, beyond the graph: `calls` with their locals, `memory` with the views on it,
//! and the `order` S. Nothing here keeps any state.

mod calls;
mod memory;
mod order;

pub use self::memory::ViewKind;
