//! Values in words. A value is 64 bits, and its type says whether they are a number, a pointer or a packed struct.

use super::locations::Position;
use crate::machine::execution::Machine;
use crate::machine::objects::describe_state;
use crate::model::graph::{LocationId, OUTPUT};
use crate::program::address::{self, Address, INDETERMINATE};
use crate::program::arithmetic::widen;
use crate::program::format::shortest;
use crate::program::types::{Scalar, Type};

/// What the program keeps in the spare bits of a pointer, if anything.
fn tag_text(bits: u64, address: Address) -> String {
    match bits ^ address.bits() {
        0 => String::new(),
        tag => format!("|{tag:#x}"),
    }
}

fn braced(members: &[String]) -> String {
    format!("{{{}}}", members.join(","))
}

impl Machine {
    /// A value that the location holds, or could hold.
    pub fn value_at(&self, location: LocationId, bits: u64) -> String {
        if location == OUTPUT {
            return self.value_text(bits, &Type::CHAR.pointer());
        }
        match self.family(location) {
            Some(family) => describe_state(family, bits, &self.program.interned, |thread| self.thread_name(thread)),
            None => self.value_text(bits, self.location_type(location)),
        }
    }

    pub fn value_text(&self, bits: u64, ty: &Type) -> String {
        match ty {
            _ if bits == INDETERMINATE => "?".into(),
            Type::Scalar(Scalar::Bool) => (bits != 0).to_string(),
            Type::Scalar(scalar) if scalar.is_float() => shortest(f64::from_bits(bits), *scalar),
            Type::Scalar(scalar) if scalar.bits() < 64 || !self.points_to_living(bits) => {
                widen(bits, *scalar).to_string()
            }
            Type::Enum(id) => {
                let named = self.program.types.enums[*id].enumerators.iter().find(|(_, value)| *value == bits);
                named.map_or_else(|| (bits as i64).to_string(), |(name, _)| name.clone())
            }
            Type::Class(_) => self.struct_text(bits, ty),
            Type::Pointer(to) | Type::Reference(to, _) | Type::AtomicRef(to) => self.pointer_text(bits, Some(to)),
            _ => self.pointer_text(bits, None),
        }
    }

    fn points_to_living(&self, bits: u64) -> bool {
        Address::inside(bits).is_some_and(|address| self.header_of(address).is_some())
    }

    fn struct_text(&self, bits: u64, ty: &Type) -> String {
        let Some(cells) = self.program.interned.tuple(bits) else { return "{…}".into() };
        let members = (0..).zip(cells.iter()).map(|(offset, &bits)| self.value_text(bits, self.cell_type(ty, offset)));
        braced(&members.collect::<Vec<_>>())
    }

    fn pointer_text(&self, bits: u64, to: Option<&Type>) -> String {
        if let Some(text) = self.program.interned.text(bits) {
            return format!("{:?}", String::from_utf8_lossy(&text));
        }
        if let Some(function) = address::as_function(bits).and_then(|id| self.program.functions.get(id)) {
            return function.name.clone();
        }

        // A litmus test writes a pointer as the bare name of its target, and the null pointer as 0.
        let is_litmus = self.program.litmus.is_some();
        let Some(address) = Address::inside(bits) else {
            return if bits == 0 && !is_litmus { "nullptr".into() } else { (bits as i64).to_string() };
        };
        match self.part_name(address, to) {
            Some(name) if is_litmus && bits == address.bits() => name,
            Some(name) => format!("&{name}{}", tag_text(bits, address)),
            None => "dangling".into(),
        }
    }

    /// Whether the value's bits mean the same in every release: it is no pointer, text or packed struct.
    pub fn is_number(&self, location: LocationId, bits: u64) -> bool {
        let is_pointer = Address::inside(bits).is_some();
        let is_interned = address::as_text(bits).is_some()
            || address::as_tuple(bits).is_some()
            || address::as_function(bits).is_some();
        if !is_pointer && !is_interned {
            return true;
        }
        let scalar = self.program.types.arithmetic(self.location_type(location));
        scalar.is_some_and(|scalar| scalar.is_float() || !is_pointer)
    }

    /// One word for a value that no other thread's steps can change. `None` while it points to nothing shared.
    pub fn lasting_name(&self, location: LocationId, bits: u64) -> Option<String> {
        let name = self.lasting_text(bits, self.location_type(location))?;
        Some(name.replace(char::is_whitespace, "_").replace('/', "\\/"))
    }

    fn lasting_text(&self, bits: u64, ty: &Type) -> Option<String> {
        if ty.class().is_some()
            && let Some(cells) = self.program.interned.tuple(bits)
        {
            let members =
                (0..).zip(cells.iter()).map(|(offset, &bits)| self.lasting_text(bits, self.cell_type(ty, offset)));
            return Some(braced(&members.collect::<Option<Vec<_>>>()?));
        }
        match Address::inside(bits) {
            Some(address) if address.creator() != address::STATIC => {
                Some(format!("&{}{}", self.lasting_part_name(address, ty.pointee())?, tag_text(bits, address)))
            }
            _ => Some(self.value_text(bits, ty)),
        }
    }

    /// Counts an object among those of its name that its own thread has made, and not among all.
    fn lasting_part_name(&self, address: Address, part: Option<&Type>) -> Option<String> {
        let shape = self.shared().object(address)?.contents.header.shape(&self.program);
        let namesakes = self.shared().objects().filter(|other| {
            other.address.creator() == address.creator()
                && other.address <= address
                && other.header.shape(&self.program).name == shape.name
        });

        let creator = self.thread_name(address.creator().into());
        let Position { element, offset } = Position::of(address, shape);
        let index = if element == 0 { String::new() } else { format!("[{element}]") };
        let (path, _) = self.program.types.path(&shape.ty, offset, part);
        Some(format!("{creator}:{}#{}{index}{path}", shape.name, namesakes.count()))
    }
}
