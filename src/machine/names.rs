//! One short name for each thread, event, location and value, used everywhere.

use rustc_hash::FxHashMap;

use super::Machine;
use super::objects::describe_state;
use super::thread::Header;
use crate::model::graph::{EventId, LocationId, OUTPUT, Store, ThreadId};
use crate::program::address::{self, Address, INDETERMINATE};
use crate::program::arithmetic::widen;
use crate::program::format::shortest;
use crate::program::types::{Scalar, Type};
use crate::program::{Program, Shape, Storage};
use crate::text::Span;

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

    /// A letter for its thread and the number of its step in that thread. No other thread's steps can change it.
    pub fn plain_event_name(&self, id: EventId) -> String {
        format!("{}{}", letters(self.graph[id].thread()), self.grouping_of(id).number)
    }

    /// Its line's label, if there is one.
    pub fn event_name(&self, id: EventId) -> String {
        let labelled = || {
            let id = self.step_of(id)[0];
            let line = self.line_of(id);
            let (label, count) =
                (self.program.labels.get(&line)?, self.shown.as_ref()?.1.by_line.get(&line)?.binary_search(&id).ok()?);
            Some(if count == 0 { label.clone() } else { format!("{label}.{}", count + 1) })
        };
        labelled().unwrap_or_else(|| self.plain_event_name(id))
    }

    /// The event that stands for the step of that name.
    pub fn find_event(&self, name: &str) -> Option<EventId> {
        self.find_step(name).map(|id| self.principal(id))
    }

    /// The last store to the location in the step of that name, or else the event that stands for the step.
    pub fn find_store(&self, name: &str, location: Option<LocationId>) -> Option<Store> {
        if name == INITIAL {
            return Some(Store::Initial);
        }
        let principal = self.find_event(name)?;
        let is_meant = |id: &EventId| self.graph[*id].writes() && Some(self.graph[*id].location()) == location;
        Some(Store::Event(self.step_of(principal).iter().copied().rfind(is_meant).unwrap_or(principal)))
    }

    fn find_step(&self, name: &str) -> Option<EventId> {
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
        let (events, number) = (&self.graph.threads()[thread].events, number.parse::<u32>().ok()?);
        events.binary_search_by_key(&number, |&id| self.grouping_of(id).number).ok().map(|index| events[index])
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

    /// Its elements lie apart, and have no lasting index.
    fn is_in_deque(&self, header: &Header) -> bool {
        self.owner_class(header) == Some("deque")
    }

    fn owner_class(&self, header: &Header) -> Option<&str> {
        let class = self.program.shapes[header.shape as usize].owner.as_ref()?.class()?;
        Some(&self.program.types.classes[class].name)
    }

    /// The container that an object takes its name from.
    fn owner_name(&self, header: &Header, depth: u32) -> Option<String> {
        let (owner, known) = header.owner.filter(|_| depth < 4)?;
        let class = self.program.shapes[header.shape as usize].owner.as_ref();
        let by_shape = |own: &Shape| {
            own.name.clone() + &self.program.types.path(&own.ty, owner.offset() % own.cells.max(1), class).0
        };
        let by_address = self.describe_cell(owner, class, depth + 1).map(|(name, _)| name);
        by_address.or_else(|| known.map(|id| by_shape(&self.program.shapes[id as usize])))
    }

    /// The name and type of the cell at `address`, or of the part of type `part` that starts there.
    fn describe_cell(&self, address: Address, part: Option<&Type>, depth: u32) -> Option<(String, &Type)> {
        let (header, number) = self.find_object(address)?;
        let (shape, types) = (&self.program.shapes[header.shape as usize], &self.program.types);
        let is_heap = !matches!(shape.storage, Storage::Static | Storage::Automatic);
        let owner = self.owner_name(&header, depth);
        let is_array = owner.is_some() || header.cells != shape.cells;
        let mut name = owner.unwrap_or_else(|| match number {
            Some(number) if is_heap || number > 1 => format!("{}#{number}", shape.name),
            _ => shape.name.clone(),
        });
        if self.is_in_deque(&header) {
            name = format!("an element of {name}");
        } else if is_array {
            name += &format!("[{}]", address.offset() / shape.cells.max(1));
        }
        let (path, ty) = types.path(&shape.ty, address.offset() % shape.cells.max(1), part);
        Some((
            name + &if is_heap && !is_array && path.starts_with('.') { path.replacen('.', "->", 1) } else { path },
            ty,
        ))
    }

    pub fn location_name(&self, location: LocationId) -> String {
        if let Some(owned) = self.owned_through(location) {
            return format!("the owners of {owned}");
        }
        if location == OUTPUT { "output".into() } else { self.cell_name(self.address(location)) }
    }

    pub(super) fn cell_name(&self, pointer: u64) -> String {
        let cell = Address::from_bits(pointer).and_then(|address| self.describe_cell(address, None, 0));
        cell.map_or_else(|| "a dead object".into(), |(name, _)| name)
    }

    /// For the count of a `shared_ptr`: what its owners own.
    fn owned_through(&self, location: LocationId) -> Option<String> {
        let lanes = self.graph.locations[location].lanes.iter();
        let made = lanes.filter_map(|lane| Some(self.request_of(lane.accesses.first()?.event)));
        let here = (0..self.threads.len()).filter(|&thread| self.location(thread) == Some(location));
        let mut requests = made.chain(here.map(|thread| self.request(thread)));
        let is_count = self
            .element_at(location)?
            .0
            .class()
            .is_some_and(|class| self.program.types.classes[class].name == "__owners");
        let request = is_count.then(|| requests.find(|request| request.sync().is_some()))?;
        Some(request.map_or_else(|| "an object".into(), |request| self.pointee_name(request.operand)))
    }

    pub(super) fn pointee_name(&self, pointer: u64) -> String {
        let name = || {
            let address = Address::from_bits(pointer)?;
            let whole = &self.program.shapes[self.find_object(address)?.0.shape as usize].ty;
            self.describe_cell(address, Some(whole).filter(|_| address.offset() == 0), 0)
        };
        name().map_or_else(|| "an object".into(), |(name, _)| name)
    }

    /// The name of the container that holds the location as an element, or else the location's own.
    pub(super) fn container_name(&self, location: LocationId) -> String {
        let container = || {
            let (header, _) = self.find_object(self.shared.addresses[location]?)?;
            self.owner_name(&header, 0)
        };
        container().unwrap_or_else(|| self.location_name(location))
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

    /// Whether it is declared atomic, so that no plain load reads it.
    pub fn is_atomic_object(&self, location: LocationId) -> bool {
        let ty = self.element_at(location).map(|(ty, offset)| self.program.types.path(ty, offset, None).1);
        matches!(ty, Some(Type::Atomic(_)))
    }

    /// Whether it is part of how the library keeps its books, and none of the user's code has used it.
    pub(super) fn is_bookkeeping(&self, location: LocationId) -> bool {
        let is_member =
            self.element_at(location).is_some_and(|(ty, offset)| self.program.types.is_bookkeeping(ty, offset));
        let object = self.shared.addresses[location].and_then(|address| self.find_object(address));
        let is_storage =
            object.is_some_and(|(header, _)| self.owner_class(&header).is_some_and(|class| class != "vector"));
        let mut accesses = self.graph.locations[location].lanes.iter().flat_map(|lane| lane.accesses.iter().take(8));
        (is_member || is_storage) && accesses.all(|access| self.grouping_of(access.event).is_inner)
    }

    /// Whether it is a mutex, a condition variable or the like.
    pub fn is_object(&self, location: LocationId) -> bool {
        self.family(location).is_some()
    }

    pub fn value_at(&self, location: LocationId, bits: u64) -> String {
        match bits {
            _ if location == OUTPUT => self.value_text(bits, &Type::CHAR.pointer()),
            _ if let Some(family) = self.family(location) => {
                describe_state(family, bits, &self.program.interned, |thread| self.thread_name(thread))
            }
            _ => self.value_text(bits, self.location_type(location)),
        }
    }

    /// Whether the value's bits mean the same in every release: it is no pointer, text or packed struct.
    pub fn is_number(&self, location: LocationId, bits: u64) -> bool {
        let is_tagged = Address::inside(bits).is_some() || address::as_text(bits).is_some();
        let is_interned = address::as_tuple(bits).is_some() || address::as_function(bits).is_some();
        !(is_tagged || is_interned)
            || match self.program.types.arithmetic(self.location_type(location)) {
                Some(scalar) => scalar.is_float() || Address::inside(bits).is_none(),
                None => false,
            }
    }

    /// One word for a value that no other thread's steps can change. `None` while it points to nothing shared.
    pub fn lasting_name(&self, location: LocationId, bits: u64) -> Option<String> {
        let name = self.lasting_text(bits, self.location_type(location))?;
        Some(name.replace(char::is_whitespace, "_").replace('/', "\\/"))
    }

    fn lasting_text(&self, bits: u64, ty: &Type) -> Option<String> {
        let types = &self.program.types;
        if let Some(cells) = self.program.interned.tuple(bits).filter(|_| ty.class().is_some()) {
            let members =
                (0..).zip(cells.iter()).map(|(at, bits)| self.lasting_text(*bits, types.path(ty, at, None).1));
            return Some(format!("{{{}}}", members.collect::<Option<Vec<_>>>()?.join(",")));
        }
        let Some(address) = Address::inside(bits).filter(|address| address.creator() != address::STATIC) else {
            return Some(self.value_text(bits, ty));
        };
        let shape_of = |header: &Header| &self.program.shapes[header.shape as usize];
        let shape = shape_of(&self.shared.object(address)?.contents.header);
        let namesakes = self.shared.objects().filter(|other| {
            other.address.creator() == address.creator()
                && other.address <= address
                && shape_of(&other.header).name == shape.name
        });
        let (element, offset) = (address.offset() / shape.cells.max(1), address.offset() % shape.cells.max(1));
        let index = if element == 0 { String::new() } else { format!("[{element}]") };
        let tag = if bits == address.bits() { String::new() } else { format!("|{:#x}", bits ^ address.bits()) };
        let (creator, path) =
            (self.thread_name(address.creator().into()), types.path(&shape.ty, offset, ty.pointee()).0);
        Some(format!("&{creator}:{}#{}{index}{path}{tag}", shape.name, namesakes.count()))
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
