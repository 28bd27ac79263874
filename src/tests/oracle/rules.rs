//! Each model's rules as relations on a whole graph, one to a line.
//!
//! The names are the usual ones: `sb` is sequenced-before, `rf` reads-from, `mo` modification order, `fr` from a load
//! to the stores after its source, `eco` any chain of those three, `sw` synchronizes-with and `hb` happens-before. A
//! set of events is the relation of each member to itself.

use super::relation::{Relation, permutations};
use super::runs::Event;
use crate::model::Model;
use crate::program::Order::{AcqRel, Acquire, Consume, Plain, Release, SeqCst};

/// Relations one after another.
macro_rules! chain {
    ($first:expr $(, $rest:expr)*) => { $first$(.then($rest))* };
}

pub struct Graph<'e> {
    events: &'e [Event],
    sb: Relation,
    rf: Relation,
    mo: Relation,
    fr: Relation,
    eco: Relation,
    data: Relation,
    control: Relation,
}

impl<'e> Graph<'e> {
    pub fn new(events: &'e [Event], rf: Relation, mo: Relation) -> Self {
        let within_thread = |holds: fn(&Event, &Event) -> bool| {
            pairs(events, |from, to| from.thread.is_some() && from.thread == to.thread && holds(from, to))
        };
        let fr = rf.inverse().then(mo) - Relation::identity();
        Self {
            events,
            sb: within_thread(|from, to| from.statement < to.statement),
            rf,
            mo,
            fr,
            eco: (rf | mo | fr).plus(),
            data: within_thread(|from, to| to.data == Some(from.statement)),
            control: within_thread(|from, to| to.control >> from.statement & 1 == 1),
        }
    }

    pub fn is_in_program_order(&self) -> bool {
        (self.sb | self.rf).acyclic()
    }

    pub fn respects_dependencies(&self) -> bool {
        (self.data | self.control | self.rf).acyclic()
    }

    /// `None` if it is inconsistent; otherwise whether it has a data race.
    pub fn judge(&self, model: Model) -> Option<bool> {
        if !self.eco.irreflexive() {
            return None;
        }
        let judge = Judge::new(self, model);
        let sw = judge.synchronizes_with();
        let hb = judge.happens_before(sw);
        let is_consistent = hb.acyclic()
            && hb.then(self.eco).irreflexive()
            && judge.no_race_causes_itself(hb)
            && judge.has_total_order(sw, hb);
        is_consistent.then(|| judge.has_race(hb))
    }
}

fn pairs(events: &[Event], holds: impl Fn(&Event, &Event) -> bool) -> Relation {
    Relation::of(events.len(), |from, to| holds(&events[from], &events[to]))
}

fn set(events: &[Event], holds: impl Fn(&Event) -> bool) -> Relation {
    Relation::of(events.len(), |from, to| from == to && holds(&events[from]))
}

/// A graph under one model, with the sets that the rules speak of.
struct Judge<'g> {
    graph: &'g Graph<'g>,
    model: Model,
    write: Relation,
    read: Relation,
    fence: Relation,
    atomic: Relation,
    seq_cst: Relation,
    consume: Relation,
    releasing: Relation,
    acquiring: Relation,
    same_thread: Relation,
    same_location: Relation,
}

impl<'g> Judge<'g> {
    fn new(graph: &'g Graph<'g>, model: Model) -> Self {
        let events = graph.events;
        let consume = set(events, |event| event.order == Consume);
        let acquire = set(events, |event| matches!(event.order, Acquire | AcqRel | SeqCst));
        Self {
            graph,
            model,
            write: set(events, |event| event.written.is_some()),
            read: set(events, |event| event.read.is_some()),
            fence: set(events, |event| event.location.is_none()),
            atomic: set(events, |event| event.order != Plain),
            seq_cst: set(events, |event| event.order == SeqCst),
            consume,
            releasing: set(events, |event| matches!(event.order, Release | AcqRel | SeqCst)),
            acquiring: if model >= Model::Cpp26 { acquire | consume } else { acquire },
            same_thread: pairs(events, |a, b| a.thread == b.thread),
            same_location: pairs(events, |a, b| a.location.is_some() && a.location == b.location),
        }
    }

    /// From a store to itself, and to each read-modify-write in an unbroken run after it.
    fn updates(&self) -> Relation {
        self.graph.rf.then(self.read & self.write).star()
    }

    /// From a head to the members of its release sequence.
    fn release_sequence(&self) -> Relation {
        let Graph { sb, mo, .. } = *self.graph;
        let Self { write, read, atomic, same_thread, same_location, .. } = *self;
        match self.model {
            Model::Cpp17 => {
                let member = (mo & same_thread) | mo.then(read & write);
                let after_a_break = (mo - member).then(mo);
                write | (member - after_a_break)
            }
            Model::Rc11 => chain!(write, (sb & same_location).maybe(), write & atomic, self.updates()),
            _ => write.then(self.updates()),
        }
    }

    fn synchronizes_with(&self) -> Relation {
        let Graph { sb, rf, .. } = *self.graph;
        let Self { write, read, fence, atomic, consume, releasing, acquiring, .. } = *self;
        let release = (write & releasing) | chain!(fence & releasing, sb, write & atomic);
        let acquire = (read & acquiring) | chain!(read & atomic, sb, fence & (acquiring | consume));
        chain!(release, self.release_sequence(), rf, acquire)
    }

    fn dependency_ordered_before(&self) -> Relation {
        let Graph { sb, rf, data, .. } = *self.graph;
        let Self { write, read, consume, releasing, same_thread, .. } = *self;
        let sequence = if self.model == Model::Cpp17 { self.release_sequence() } else { write };
        let consumed = chain!(write & releasing, sequence, rf, read & consume) - same_thread;
        let carries_dependency = (data | (rf & sb)).star();
        consumed.then(carries_dependency)
    }

    fn happens_before(&self, sw: Relation) -> Relation {
        let Graph { events, sb, rf, .. } = *self.graph;
        let initial = pairs(events, |a, b| a.thread.is_none() && b.thread.is_some());
        let in_threads = match self.model {
            Model::Cpp17 | Model::Cpp20 => {
                let crossing = sw.then(sb.maybe()) | self.dependency_ordered_before();
                sb | sb.maybe().then(crossing).plus()
            }
            Model::Sc => (sb | chain!(self.atomic, self.updates(), rf, self.atomic)).plus(),
            _ => (sb | sw).plus(),
        };
        initial | in_threads
    }

    fn no_race_causes_itself(&self, hb: Relation) -> bool {
        let Graph { sb, rf, .. } = *self.graph;
        let racing_read = (rf - chain!(self.atomic, rf, self.atomic)) - hb;
        racing_read.then((sb | rf).plus()).irreflexive()
    }

    fn has_total_order(&self, sw: Relation, hb: Relation) -> bool {
        let Graph { sb, rf, mo, fr, .. } = *self.graph;
        match self.model {
            Model::Sc => (sb | rf | mo | fr).acyclic(),
            Model::Rc11 => self.has_rc11_order(hb) && self.graph.is_in_program_order(),
            Model::Cpp17 => self.has_cpp17_order(hb),
            _ => self.has_cpp20_order(sw, hb),
        }
    }

    fn has_rc11_order(&self, hb: Relation) -> bool {
        let Graph { sb, mo, fr, eco, .. } = *self.graph;
        let Self { fence, seq_cst, same_location, .. } = *self;
        let sc_fence = seq_cst & fence;
        let elsewhere = sb - same_location;
        let before = sb | chain!(elsewhere, hb, elsewhere) | (hb & same_location) | mo | fr;
        let among_all = chain!(seq_cst | sc_fence.then(hb), before, seq_cst | hb.then(sc_fence));
        let among_fences = chain!(sc_fence, hb | chain!(hb, eco, hb), sc_fence);
        (among_all | among_fences).acyclic()
    }

    fn has_cpp20_order(&self, sw: Relation, hb: Relation) -> bool {
        let Graph { sb, eco, .. } = *self.graph;
        let Self { fence, atomic, seq_cst, .. } = *self;
        let sc_fence = seq_cst & fence;
        let sc_access = seq_cst - fence;
        let strongly = (sb | chain!(seq_cst, sw, seq_cst) | chain!(sb, (sb | sw).plus(), sb)).plus();
        let by_coherence = chain!(sc_access | sc_fence.then(hb), atomic, eco, atomic, sc_access | hb.then(sc_fence));
        (chain!(seq_cst, strongly, seq_cst) | by_coherence).acyclic()
    }

    /// Tries every order of the seq_cst events.
    fn has_cpp17_order(&self, hb: Relation) -> bool {
        let count = self.graph.events.len();
        let members: Vec<usize> = (0..count).filter(|&id| self.seq_cst.has(id, id)).collect();
        let forced = chain!(self.seq_cst, hb | self.graph.mo, self.seq_cst);
        let mut orders = permutations(&members).into_iter().map(|order| Relation::in_order(count, &[order]));
        orders.any(|s| (forced - s).is_empty() && self.cpp17_loads_fit(s, hb) && self.cpp17_fences_fit(s))
    }

    /// A seq_cst load reads the last seq_cst store before it in S, or another store that does not happen before that.
    fn cpp17_loads_fit(&self, s: Relation, hb: Relation) -> bool {
        let Graph { rf, mo, .. } = *self.graph;
        let Self { write, seq_cst, same_location, .. } = *self;
        let earlier_store = (seq_cst & write).then(s & same_location);
        let last_store = earlier_store - chain!(seq_cst & write, mo, earlier_store);
        let reads_another = chain!(seq_cst, rf, seq_cst) - last_store;
        let reads_hidden = chain!(write - seq_cst, rf, seq_cst) & hb.then(last_store);
        reads_another.is_empty() && reads_hidden.is_empty()
    }

    /// An access that fences put after a store reads nothing older, and writes nothing earlier.
    fn cpp17_fences_fit(&self, s: Relation) -> bool {
        let Graph { sb, mo, fr, .. } = *self.graph;
        let Self { write, fence, atomic, seq_cst, .. } = *self;
        let before_fence = chain!(atomic & write, sb, seq_cst & fence);
        let after_fence = chain!(seq_cst & fence, sb, atomic - fence);
        let ordered =
            chain!(seq_cst & write, s, after_fence) | chain!(before_fence, s, (seq_cst - fence) | after_fence);
        ordered.then(fr | mo).irreflexive()
    }

    fn has_race(&self, hb: Relation) -> bool {
        let one_writes = pairs(self.graph.events, |a, b| a.written.is_some() || b.written.is_some());
        let one_is_plain = pairs(self.graph.events, |a, b| a.order == Plain || b.order == Plain);
        let conflict = one_writes & one_is_plain & self.same_location;
        !(conflict - self.same_thread - hb - hb.inverse()).is_empty()
    }
}
