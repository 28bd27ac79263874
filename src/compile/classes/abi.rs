//! Where members lie in bytes, as the Itanium ABI has it. Only `sizeof`, `offsetof` and `memcpy` can tell.

use super::members::own_routines;
use crate::compile::compiler::{Compiler, Lowered};
use crate::compile::templates::{self, TemplateValue};
use crate::compile::types;
use crate::program::types::ClassId;
use crate::syntax::tree::{CONSTRUCTOR, DESTRUCTOR, Layout};
use crate::text::Span;

const STRICTEST_ALIGNMENT: u64 = 1 << 28;

/// Places the members again, minding `alignas`, `packed` and the room that a base leaves.
pub fn place_bytes<'a>(cx: &mut Compiler<'a>, class: ClassId, own: &'a Layout, members: &[&'a Layout]) -> Lowered<()> {
    let mut bytes = 0;
    let mut align = requested_alignment(cx, own)?;
    let mut first_member = 0;
    if let Some(base) = cx.classes[class].base {
        bytes = cx.classes[base].occupied_bytes;
        align = align.max(cx.layout(base).size.align);
        first_member = 1;
    }

    for (index, member) in (first_member..).zip(members) {
        let ty = &cx.layout(class).fields[index].ty;
        let size = cx.program.types.size(ty);
        let natural = if own.is_packed || member.is_packed { 1 } else { types::alignment(cx, ty) };
        let wanted = natural.max(requested_alignment(cx, member)?);
        let start = bytes.next_multiple_of(wanted);
        cx.program.types.classes[class].fields[index].byte_offset = start;
        bytes = start + size.bytes;
        align = align.max(wanted);
    }

    let occupied = if lends_padding(cx, class) { bytes } else { bytes.next_multiple_of(align) };
    cx.classes.get_mut(class).occupied_bytes = occupied;
    let size = &mut cx.program.types.classes[class].size;
    size.bytes = bytes;
    size.align = align;
    Ok(())
}

/// A derived class may use the padding at the end of anything but plain old data.
fn lends_padding(cx: &Compiler, class: ClassId) -> bool {
    let declares = |name| !own_routines(cx, class, name).is_empty();
    let info = &cx.classes[class];
    info.base.is_some() || info.has_default_initializers() || declares(CONSTRUCTOR) || declares(DESTRUCTOR)
}

fn requested_alignment<'a>(cx: &mut Compiler<'a>, layout: &'a Layout) -> Lowered<u64> {
    let mut strictest = 1;
    for value in templates::values(cx, &layout.alignments)? {
        let requested = match value {
            TemplateValue::Constant(bytes, _) => bytes.min(STRICTEST_ALIGNMENT),
            TemplateValue::Type(ty) => types::lay_out(cx, ty.unqualified(), Span::default())?.align,
            TemplateValue::Pack(_) => 1,
        };
        strictest = strictest.max(requested);
    }
    Ok(strictest)
}
