//! Strings and small structs, each kept once so that a value of 64 bits can stand for it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indexmap::IndexSet;

use super::address;
use crate::limits;

#[derive(Debug, Default)]
pub struct Interned(Mutex<Tables>);

#[derive(Debug, Default)]
struct Tables {
    texts: IndexSet<Arc<[u8]>>,
    tuples: IndexSet<Arc<[u64]>>,
    bytes: usize,
}

const ENTRY_OVERHEAD: usize = 48;

impl Interned {
    fn tables(&self) -> MutexGuard<'_, Tables> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A pointer to read-only characters. `None` past the limit on strings.
    pub fn intern_text(&self, text: &[u8]) -> Option<u64> {
        let mut tables = self.tables();
        if let Some(id) = tables.texts.get_index_of(text) {
            return Some(address::text(id));
        }
        tables.bytes += text.len() + ENTRY_OVERHEAD;
        if tables.bytes > limits::STRING_BYTES || text.len() > address::LONGEST_TEXT {
            return None;
        }
        let (id, _) = tables.texts.insert_full(text.into());
        Some(address::text(id))
    }

    /// The characters from `pointer` on.
    pub fn text(&self, pointer: u64) -> Option<Vec<u8>> {
        let (id, offset) = address::as_text(pointer)?;
        self.tables().texts.get_index(id)?.get(offset..).map(<[u8]>::to_vec)
    }

    pub fn is_ascii(&self) -> bool {
        self.tables().texts.iter().all(|text| text.is_ascii())
    }

    pub fn character(&self, pointer: u64) -> Option<u8> {
        let (id, offset) = address::as_text(pointer)?;
        self.tables().texts.get_index(id)?.get(offset..).map(|rest| rest.first().copied().unwrap_or(0))
    }

    /// Equal members give equal values, which is how compare-exchange ignores padding.
    pub fn intern_tuple(&self, cells: &[u64]) -> u64 {
        let (id, _) = self.tables().tuples.insert_full(cells.into());
        address::tuple(id)
    }

    pub fn tuple(&self, value: u64) -> Option<Arc<[u64]>> {
        let id = address::as_tuple(value)?;
        self.tables().tuples.get_index(id).cloned()
    }
}
