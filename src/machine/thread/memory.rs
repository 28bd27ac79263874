//! The objects that only one thread can reach. Using them is thread-local work.
//!
//! An object is published when a pointer to it is stored in shared memory or handed to another thread, or when an atomic
//! operation touches it. From then on every access to it is an event.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::rc::Rc;

use imbl::shared_ptr::RcK;

use super::state::Word;
use crate::model::graph::{Moment, Origin, ThreadId};
use crate::program::Program;
use crate::program::address::{Address, Allocator, INDETERMINATE};
use crate::program::code::ShapeId;

type Map<V> = imbl::GenericOrdMap<Address, V, RcK>;

#[derive(Clone, Copy, Debug)]
pub struct Header {
    pub shape: ShapeId,
    pub cells: u64,
    pub created: Moment,
    /// The container that it takes its name from, and that container's shape if it was known here.
    pub owner: Option<(Address, Option<ShapeId>)>,
}

#[derive(Clone, Copy, Debug)]
struct Cell {
    word: Word,
    written: Moment,
    accessed: Moment,
}

#[derive(Debug)]
pub struct Published {
    pub address: Address,
    pub header: Header,
    /// `None` for a global.
    creator: Option<ThreadId>,
    blank: u64,
    cells: Vec<(Address, Cell)>,
}

impl Published {
    pub fn cell(&self, address: Address) -> (u64, Option<Origin>) {
        let found = self.cells.binary_search_by_key(&address, |(at, _)| *at).ok().map(|index| self.cells[index].1);
        let (bits, written, accessed) = found.map_or((self.blank, self.header.created, self.header.created), |cell| {
            (cell.word.bits, cell.written, cell.accessed)
        });
        (bits, self.creator.map(|thread| Origin { thread, written, accessed }))
    }

    pub fn written_cells(&self) -> usize {
        self.cells.len()
    }

    /// The creator's last accesses to any of it.
    pub fn origin(&self) -> Option<Origin> {
        let latest = |moment: fn(&Cell) -> Moment| {
            self.cells
                .iter()
                .map(|(_, cell)| moment(cell))
                .chain([self.header.created])
                .max_by_key(|moment| moment.events)
        };
        Some(Origin {
            thread: self.creator?,
            written: latest(|cell| cell.written)?,
            accessed: latest(|cell| cell.accessed)?,
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct PrivateMemory {
    objects: Map<Header>,
    /// Only the cells that have been touched.
    cells: Map<Cell>,
    allocator: Allocator,
    /// A sum over the contents, so that telling whether a loop changed anything costs nothing.
    pub fingerprint: u64,
    /// How often the maps have been changed since [`Self::take_copied_bytes`].
    changes: usize,
}

/// Estimates: a cell with its share of the map, and a node of the map with the cells that it holds.
pub const CELL_BYTES: usize = 100;
const NODE_BYTES: usize = 3_000;
const NODE_CELLS: usize = 16;

pub fn mix(value: impl std::hash::Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

fn blank(program: &Program, header: &Header) -> u64 {
    if program.shapes[header.shape as usize].zeroed { 0 } else { INDETERMINATE }
}

impl PrivateMemory {
    pub fn header(&self, address: Address) -> Option<&Header> {
        self.objects.get(&address.object())
    }

    pub fn len(&self) -> usize {
        self.cells.len() + self.objects.len()
    }

    /// States share the nodes of their maps, so a change costs a copy of its node.
    pub fn take_copied_bytes(&mut self) -> usize {
        let leaves = std::mem::take(&mut self.changes).min(1 + self.len() / NODE_CELLS);
        let levels = self.len().max(1).ilog(NODE_CELLS) as usize;
        if leaves == 0 { 0 } else { (leaves + levels) * NODE_BYTES }
    }

    pub fn insert(&mut self, address: Address, header: Header) {
        self.changes += 1;
        self.objects.insert(address, header);
        self.fingerprint = self.fingerprint.wrapping_add(mix(address));
    }

    pub fn allocate(&mut self, thread: ThreadId, header: Header) -> Option<Address> {
        let address = self.allocator.allocate(thread as u16, header.cells)?;
        self.insert(address, header);
        Some(address)
    }

    pub fn peek(&self, program: &Program, address: Address) -> Option<u64> {
        self.cells
            .get(&address)
            .map(|cell| cell.word.bits)
            .or_else(|| self.header(address).map(|header| blank(program, header)))
    }

    pub fn load(&mut self, program: &Program, address: Address, header: &Header, now: Moment) -> Word {
        let found = self.cells.get(&address).copied();
        let cell = found.unwrap_or(Cell {
            word: Word::plain(blank(program, header)),
            written: header.created,
            accessed: header.created,
        });
        if cell.accessed.events != now.events {
            self.changes += usize::from(found.is_some() || self.changes == 0);
            self.cells.insert(address, Cell { accessed: now, ..cell });
        }
        cell.word
    }

    pub fn store(&mut self, program: &Program, address: Address, header: &Header, word: Word, now: Moment) {
        let old = self.cells.insert(address, Cell { word, written: now, accessed: now });
        self.changes += usize::from(self.changes == 0 || old.is_some_and(|cell| cell.accessed.events != now.events));
        let old = old.map_or(blank(program, header), |cell| cell.word.bits);
        self.fingerprint = self.fingerprint.wrapping_add(mix((address, word.bits))).wrapping_sub(mix((address, old)));
    }

    pub fn remove(&mut self, program: &Program, object: Address, creator: Option<ThreadId>) -> Option<Published> {
        // Removing copies a shared node of the map even if the key is absent.
        let header = *self.objects.get(&object)?;
        self.objects.remove(&object);
        let (blank, range) = (blank(program, &header), object..object.plus(header.cells));
        let cells: Vec<_> = self.cells.range(range).map(|(address, cell)| (*address, *cell)).collect();
        self.fingerprint = self.fingerprint.wrapping_sub(mix(object));
        for (address, cell) in &cells {
            self.cells.remove(address);
            self.fingerprint =
                self.fingerprint.wrapping_add(mix((address, blank))).wrapping_sub(mix((address, cell.word.bits)));
        }
        Some(Published { address: object, header, creator, blank, cells })
    }

    /// Publishes whatever private objects can be reached from `value`.
    pub fn publish(
        &mut self,
        program: &Program,
        value: u64,
        creator: Option<ThreadId>,
        published: &mut Vec<Rc<Published>>,
    ) {
        if Address::inside(value).is_none() && crate::program::address::as_tuple(value).is_none() {
            return;
        }
        let mut pending = vec![value];
        while let Some(value) = pending.pop() {
            pending.extend(
                program
                    .interned
                    .tuple(value)
                    .iter()
                    .flat_map(|members| members.iter())
                    .filter(|&&member| member != value),
            );
            if let Some(object) =
                Address::inside(value).and_then(|address| self.remove(program, address.object(), creator))
            {
                pending.extend(object.cells.iter().map(|(_, cell)| cell.word.bits));
                published.push(Rc::new(object));
            }
        }
    }

    /// Moves an object to a thread that is starting, and publishes what it points to.
    pub fn hand_over(
        &mut self,
        program: &Program,
        object: Address,
        threads: [ThreadId; 2],
        heir: &mut Self,
        published: &mut Vec<Rc<Published>>,
    ) -> Option<Address> {
        let moved = self.remove(program, object, None)?;
        let header = Header { created: Moment { events: 0, ..moved.header.created }, ..moved.header };
        let address = heir.allocate(threads[1], header)?;
        for (at, cell) in moved.cells {
            self.publish(program, cell.word.bits, Some(threads[0]), published);
            heir.store(program, address.plus(at.offset()), &header, Word::plain(cell.word.bits), header.created);
        }
        Some(address)
    }
}
