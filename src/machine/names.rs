//! One short name for each thread, event, location and value, used everywhere.

use rustc_hash::FxHashMap;

use super::Machine;
use super::thread::Header;
use crate::model::graph::{EventId, LocationId, OUTPUT, Store, ThreadId};
use crate::program::address::{self, Address, INDETERMINATE};
use crate::program::arithmetic::widen;
use crate::program::format::shortest;
use crate::program::types::{Scalar, Type};
use crate::program::{Program, Shape, Storage};
use crate::syntax::Span;

pub const INITIAL: &str = "init";

/// The events on labelled lines.
#[derive(Default)]
pub struct Labels {
    by_line: FxHashMap<u32, Vec<EventId>>,
    lines: Vec<(EventId, u32)>,
}

impl Labels {
    pub fn push(&mut self, program: &Program, id: EventId, span: Span) {
        let line = if program.labels.is_empty() { return } else { program.line_of(span) };
        if program.labels.contains_key(&line) {
            self.by_line.entry(line).or_default().push(id);
            self.lines.push((id, line));
        }
    }

    pub fn pop(&mut self, id: EventId) {
        if let Some((_, line)) = self.lines.pop_if(|(last, _)| *last == id) {
            self.by_line.get_mut(&line).and_then(Vec::pop);
        }
    }
}

/// `m` is for the main thread, and `l` would look like a digit.
const LETTERS: &[u8] = b"abcdefghijknopqrstuvwxyz";

fn letters(thread: ThreadId) -> String {
    let Some(number) = thread.checked_sub(1) else { return "m".into() };
    let prefix = if number >= LETTERS.len() { letters(number / LETTERS.len()) } else { String::new() };
    format!("{prefix}{}", LETTERS[number % LETTERS.len()] as char)
}

impl Machine {
    pub fn thread_name(&self, thread: ThreadId) -> String {
        let Some(number) = thread.checked_sub(1) else { return "main".into() };
        let taken = |name: &String| self.program.root_threads.contains(name);
        self.program
            .root_threads
            .get(number)
            .cloned()
            .unwrap_or_else(|| Some(format!("T{thread}")).filter(|name| !taken(name)).unwrap_or(format!("T{thread}+")))
    }

    pub fn find_thread(&self, name: &str) -> Option<ThreadId> {
        (0..self.threads.len()).find(|&thread| self.thread_name(thread).eq_ignore_ascii_case(name))
    }

    /// The function that a thread runs, if it has a name.
    pub fn thread_title(&self, thread: ThreadId) -> &str {
        let title = self.tree.detail(self.threads[thread].node).state.title.filter(|_| thread != 0);
        title.map_or("", |function| &self.program.functions[function].name)
    }

    /// The text of that function.
    pub fn thread_span(&self, thread: ThreadId) -> Option<Span> {
        self.tree.detail(self.threads[thread].node).state.title.map(|function| self.program.functions[function].span)
    }

    /// A letter for its thread and its number in that thread. No other thread's steps can change it.
    pub fn plain_event_name(&self, id: EventId) -> String {
        format!("{}{}", letters(self.graph[id].thread()), self.graph[id].index + 1)
    }

    /// Its line's label, if there is one.
    pub fn event_name(&self, id: EventId) -> String {
        let labelled = || {
            let line = self.line_of(id);
            let (label, count) =
                (self.program.labels.get(&line)?, self.shown.as_ref()?.1.by_line.get(&line)?.binary_search(&id).ok()?);
            Some(if count == 0 { label.clone() } else { format!("{label}.{}", count + 1) })
        };
        labelled().unwrap_or_else(|| self.plain_event_name(id))
    }

    pub fn find_event(&self, name: &str) -> Option<EventId> {
        let (label, count) = name.split_once('.').unwrap_or((name, "1"));
        if let Some((line, _)) = self.program.labels.iter().find(|(_, own)| *own == label) {
            return self
                .shown
                .as_ref()?
                .1
                .by_line
                .get(line)?
                .get(count.parse::<usize>().ok()?.checked_sub(1)?)
                .copied();
        }
        let (prefix, number) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
        let thread = (0..self.threads.len()).find(|&thread| letters(thread) == prefix)?;
        self.graph.threads()[thread].events.get(number.parse::<usize>().ok()?.checked_sub(1)?).copied()
    }

    pub fn store_name(&self, store: Store) -> String {
        store.event().map_or_else(|| INITIAL.into(), |id| self.event_name(id))
    }

    pub fn address(&self, location: LocationId) -> u64 {
        self.shared.addresses[location].map_or(0, Address::bits)
    }

    pub(super) fn initial_value(&self, pointer: u64) -> Option<u64> {
        let address = Address::from_bits(pointer)?;
        Some(self.shared.object(address)?.contents.cell(address).0)
    }

    /// An object's header, and its number if it is shared.
    fn find_object(&self, address: Address) -> Option<(Header, Option<u32>)> {
        let private = || {
            self.tree
                .detail(self.threads.get(usize::from(address.creator()))?.node)
                .state
                .memory
                .header(address)
                .map(|header| (*header, None))
        };
        self.shared.object(address).map(|object| (object.contents.header, Some(object.number))).or_else(private)
    }

    /// The name and type of the cell at `address`, or of the part of type `part` that starts there.
    fn describe_cell(&self, address: Address, part: Option<&Type>, depth: u32) -> Option<(String, &Type)> {
        let (header, number) = self.find_object(address)?;
        let (shape, types) = (&self.program.shapes[header.shape as usize], &self.program.types);
        let is_heap = !matches!(shape.storage, Storage::Static | Storage::Automatic);
        let owner = header.owner.filter(|_| depth < 4).and_then(|(owner, known)| {
            let by_shape = |own: &Shape| {
                own.name.clone() + &types.path(&own.ty, owner.offset() % own.cells.max(1), shape.owner.as_ref()).0
            };
            self.describe_cell(owner, shape.owner.as_ref(), depth + 1)
                .map(|(name, _)| name)
                .or_else(|| known.map(|id| by_shape(&self.program.shapes[id as usize])))
        });
        let is_array = owner.is_some() || header.cells != shape.cells;
        let mut name = owner.unwrap_or_else(|| match number {
            Some(number) if is_heap || number > 1 => format!("{}#{number}", shape.name),
            _ => shape.name.clone(),
        });
        if is_array {
            name += &format!("[{}]", address.offset() / shape.cells.max(1));
        }
        let (path, ty) = types.path(&shape.ty, address.offset() % shape.cells.max(1), part);
        Some((
            name + &if is_heap && !is_array && path.starts_with('.') { path.replacen('.', "->", 1) } else { path },
            ty,
        ))
    }

    pub fn location_name(&self, location: LocationId) -> String {
        let cell = self.shared.addresses[location].and_then(|address| self.describe_cell(address, None, 0));
        cell.map_or_else(|| if location == OUTPUT { "output" } else { "a dead object" }.into(), |(name, _)| name)
    }

    /// The name of the whole object that the location is in.
    pub fn object_name(&self, location: LocationId) -> String {
        let whole = || {
            let object = self.shared.addresses[location]?.object();
            let (name, _) = self.describe_cell(
                object,
                Some(&self.program.shapes[self.find_object(object)?.0.shape as usize].ty),
                0,
            )?;
            Some(name.strip_suffix("[0]").map_or(name.clone(), |array| format!("{array}[]")))
        };
        whole().unwrap_or_else(|| "a dead object".into())
    }

    /// The type of the element that holds the location, and the location's offset in it.
    fn element_at(&self, location: LocationId) -> Option<(&Type, u64)> {
        let address = self.shared.addresses[location]?;
        let shape = &self.program.shapes[self.find_object(address)?.0.shape as usize];
        Some((&shape.ty, address.offset() % shape.cells.max(1)))
    }

    pub fn location_type(&self, location: LocationId) -> &Type {
        self.element_at(location)
            .map_or(&Type::LONG, |(ty, offset)| self.program.types.path(ty, offset, None).1.without_atomic())
    }

    pub(super) fn is_bookkeeping(&self, location: LocationId) -> bool {
        self.element_at(location).is_some_and(|(ty, offset)| self.program.types.is_bookkeeping(ty, offset))
    }

    pub fn is_mutex(&self, location: LocationId) -> bool {
        use crate::program::code::Atomic::{Lock, TryLock};
        let first = self.graph.locations[location].stores.first();
        first
            .is_some_and(|&store| matches!(self.request_of(store).action, super::Action::Access(Lock | TryLock { .. })))
    }

    pub fn value_at(&self, location: LocationId, bits: u64) -> String {
        match bits {
            _ if location == OUTPUT => self.value_text(bits, &Type::CHAR.pointer()),
            _ if self.is_mutex(location) => if bits == 0 { "free" } else { "locked" }.into(),
            _ => self.value_text(bits, self.location_type(location)),
        }
    }

    pub fn value_text(&self, bits: u64, ty: &Type) -> String {
        let types = &self.program.types;
        match ty {
            _ if bits == INDETERMINATE => "?".into(),
            Type::Scalar(Scalar::Bool) => (bits != 0).to_string(),
            Type::Scalar(scalar) if scalar.is_float() => shortest(f64::from_bits(bits), *scalar),
            Type::Scalar(scalar)
                if scalar.bits() < 64
                    || Address::inside(bits).is_none_or(|address| self.find_object(address).is_none()) =>
            {
                widen(bits, *scalar).to_string()
            }
            Type::Enum(id) => types.enums[*id]
                .enumerators
                .iter()
                .find(|(_, value)| *value == bits)
                .map_or_else(|| (bits as i64).to_string(), |(name, _)| name.clone()),
            Type::Class(_) => {
                let member = |(offset, bits): (u64, &u64)| self.value_text(*bits, types.path(ty, offset, None).1);
                self.program.interned.tuple(bits).map_or_else(
                    || "{…}".into(),
                    |cells| format!("{{{}}}", (0..).zip(cells.iter()).map(member).collect::<Vec<_>>().join(",")),
                )
            }
            Type::Pointer(to) | Type::Reference(to, _) | Type::AtomicRef(to) => self.pointer_text(bits, Some(to)),
            _ => self.pointer_text(bits, None),
        }
    }

    fn pointer_text(&self, bits: u64, to: Option<&Type>) -> String {
        let is_litmus = self.program.litmus.is_some();
        if let Some(text) = self.program.interned.text(bits) {
            return format!("{:?}", String::from_utf8_lossy(&text));
        } else if let Some(function) = address::as_function(bits).and_then(|id| self.program.functions.get(id)) {
            return function.name.clone();
        }
        match Address::inside(bits).map(|address| (address, self.describe_cell(address, to, 0))) {
            Some((address, Some((name, _)))) if address.bits() != bits => {
                format!("&{name}|{:#x}", bits ^ address.bits())
            }
            Some((_, Some((name, _)))) => {
                if is_litmus {
                    name
                } else {
                    format!("&{name}")
                }
            }
            Some((_, None)) => "dangling".into(),
            None if bits == 0 && !is_litmus => "nullptr".into(),
            None => (bits as i64).to_string(),
        }
    }
}
