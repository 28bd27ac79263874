//! The objects that a constant expression may use: those that it creates, the one that it initialises, and const
//! globals. An access to any other fails, and the expression is then not a constant.

use rustc_hash::FxHashMap;

use crate::program::address::{self, Address, Allocator};

/// The creator of the objects that exist only at compile time.
const COMPILER: u16 = address::STATIC - 1;

#[derive(Clone, Copy)]
struct Object {
    cells: u64,
    /// What a cell holds before it is written.
    blank: u64,
    is_writable: bool,
}

#[derive(Default)]
pub struct Memory {
    allocator: Allocator,
    objects: FxHashMap<Address, Object>,
    cells: FxHashMap<Address, u64>,
}

/// Whether the value points to something that the running program will not have.
pub fn is_transient(bits: u64) -> bool {
    Address::from_bits(bits).is_some_and(|address| address.creator() == COMPILER)
}

impl Memory {
    /// Lets a global be initialised.
    pub fn open(&mut self, global: Address) {
        self.objects.insert(global.object(), Object { cells: u64::MAX, blank: 0, is_writable: true });
    }

    /// From now on the global can only be read.
    pub fn seal(&mut self, global: Address) {
        self.objects.insert(global.object(), Object { cells: u64::MAX, blank: 0, is_writable: false });
    }

    pub fn allocate(&mut self, cells: u64, blank: u64) -> Option<u64> {
        let address = self.allocator.allocate(COMPILER, cells)?;
        self.objects.insert(address, Object { cells, blank, is_writable: true });
        Some(address.bits())
    }

    pub fn release(&mut self, pointer: u64) -> Option<()> {
        self.objects.remove(&Address::from_bits(pointer)?)?;
        Some(())
    }

    pub fn load(&self, pointer: u64) -> Option<u64> {
        let (address, object) = self.find(pointer)?;
        Some(self.cells.get(&address).copied().unwrap_or(object.blank))
    }

    pub fn store(&mut self, pointer: u64, value: u64) -> Option<()> {
        let (address, _) = self.find(pointer).filter(|(_, object)| object.is_writable)?;
        self.cells.insert(address, value);
        Some(())
    }

    fn find(&self, pointer: u64) -> Option<(Address, Object)> {
        let address = Address::from_bits(pointer)?;
        let object = self.objects.get(&address.object())?;
        (address.offset() < object.cells).then_some((address, *object))
    }
}
