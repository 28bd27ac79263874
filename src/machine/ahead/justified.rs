//! The part of an execution that has been justified so far.
//!
//! An event is *settled* if what it learns from other threads is justified: the store that it reads, or the end of the
//! thread that it joins. Up to its first unsettled event, a thread that has started runs just as it really did.

use crate::model::graph::{EventId, Graph, Kind, ThreadId};

#[derive(Clone)]
pub struct Justified {
    events: Vec<bool>,
    /// For each thread, whether its ending is justified.
    ends: Vec<bool>,
}

impl Justified {
    pub fn nothing(graph: &Graph) -> Self {
        Self { events: vec![false; graph.events.len()], ends: vec![false; graph.threads().len()] }
    }

    pub fn has(&self, id: EventId) -> bool {
        self.events[id.number()]
    }

    pub fn has_end(&self, thread: ThreadId) -> bool {
        self.ends[thread]
    }

    pub fn add(&mut self, id: EventId) {
        self.events[id.number()] = true;
    }

    pub fn add_end(&mut self, thread: ThreadId) {
        self.ends[thread] = true;
    }

    pub fn has_start(&self, graph: &Graph, thread: ThreadId) -> bool {
        graph.threads()[thread].spawned_by.is_none_or(|spawn| self.has(spawn))
    }

    pub fn is_settled(&self, graph: &Graph, id: EventId) -> bool {
        match graph[id].kind {
            Kind::Join(child) => self.has_end(child.into()),
            _ => graph[id].source_event().is_none_or(|store| self.has(store)),
        }
    }

    /// How many of the thread's events come before its first unsettled one.
    pub fn settled_length(&self, graph: &Graph, thread: ThreadId) -> usize {
        graph.threads()[thread].events.iter().take_while(|&&id| self.is_settled(graph, id)).count()
    }

    /// The thread's events from its first unsettled one on.
    pub fn unsettled_tail<'g>(&self, graph: &'g Graph, thread: ThreadId) -> &'g [EventId] {
        &graph.threads()[thread].events[self.settled_length(graph, thread)..]
    }

    /// Adds all that follows from running the threads as they really ran.
    pub fn extend_in_program_order(&mut self, graph: &Graph) {
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for thread in 0..graph.threads().len() {
                has_grown |= self.add_settled_prefix(graph, thread);
            }
        }
    }

    /// True if that adds anything.
    fn add_settled_prefix(&mut self, graph: &Graph, thread: ThreadId) -> bool {
        let events = &graph.threads()[thread].events;
        let is_whole = self.has_end(thread) && events.iter().all(|&id| self.has(id));
        if is_whole || !self.has_start(graph, thread) {
            return false;
        }

        let length = self.settled_length(graph, thread);
        let mut has_grown = false;
        if length == events.len() {
            has_grown |= !self.has_end(thread);
            self.add_end(thread);
        }
        for &id in &events[..length] {
            has_grown |= !self.has(id);
            self.add(id);
        }
        has_grown
    }

    /// The same, less what the threads other than this one do from their first unsettled event on.
    pub fn only_settled_beside(&self, graph: &Graph, thread: ThreadId) -> Self {
        let mut fewer = self.clone();
        for other in (0..graph.threads().len()).filter(|&other| other != thread) {
            for id in self.unsettled_tail(graph, other) {
                fewer.events[id.number()] = false;
            }
        }
        fewer
    }
}
