//! A scene leaves the machine alone, marks what is only previewed, and holds no more than is asked for.

use crate::scene::choices::Verdict;
use crate::scene::diagram::EdgeKind;
use crate::scene::fixture::{COUNTER, MESSAGE_PASSING, Walk};
use crate::scene::views::Viewpoint;
use crate::scene::{
    DiagramExtent, Extent, MemoryExtent, OrderExtent, Scene, Sight, SourcesExtent, Stored, Tense, ViewsExtent, Window,
};

const ROWS: usize = 8;

fn scene_of(walk: &mut Walk) -> Scene {
    let window = Window { rows: ROWS, cursor: None };
    let extent = Extent {
        sources: Some(SourcesExtent { threads: ROWS, lines: window }),
        choices: Some(ROWS),
        diagram: Some(DiagramExtent { steps: window, threads: ROWS, follows_cursor: false, sequence_depth: ROWS }),
        memory: Some(MemoryExtent { locations: window, stores: ROWS, scrolled_back: None }),
        views: Some(ViewsExtent { rows: window, locations: ROWS, first_location: None }),
        order: Some(OrderExtent { operations: window, has_preview: true }),
        has_output: true,
        history: Some(window),
        outcomes: Some(window),
    };
    walk.builder().finish(&extent)
}

fn stored(event: Option<&str>, value: &str) -> Stored {
    Stored { event: event.map(str::to_owned), value: value.into() }
}

fn tenses(scene: &Scene) -> Vec<Tense> {
    scene.diagram.steps.items().iter().map(|step| step.standing.tense).collect()
}

#[test]
fn building_a_scene_leaves_the_machine_as_it_was() {
    let mut walk = Walk::through(MESSAGE_PASSING, &["T1", "T1"]);
    let events = walk.session.machine.graph.events.clone();
    let moves: Vec<_> = walk.session.machine.moves().collect();

    let first = scene_of(&mut walk);
    assert_eq!(walk.session.machine.graph.events, events);
    assert!(walk.session.machine.moves().eq(moves));
    assert_eq!(scene_of(&mut walk), first);
}

#[test]
fn the_previewed_step_and_its_edges_are_marked() {
    let scene = scene_of(&mut Walk::through(MESSAGE_PASSING, &["T1", "T1"]));
    assert_eq!(scene.overview.steps, 2);
    assert_eq!(tenses(&scene), [Tense::Earlier, Tense::Latest, Tense::Previewed]);

    let edges = scene.diagram.steps.items().iter().flat_map(|step| &step.edges);
    let previewed: Vec<_> = edges.filter(|edge| edge.is_previewed).map(|edge| edge.kind).collect();
    assert_eq!(previewed, [EdgeKind::ReadsFrom, EdgeKind::Starts, EdgeKind::Synchronizes]);
}

#[test]
fn a_view_that_would_move_has_its_before_and_after() {
    let scene = scene_of(&mut Walk::through(MESSAGE_PASSING, &["T1", "T1"]));
    let gained = Sight::Moving { before: stored(None, "0"), after: stored(Some("a1"), "42") };

    assert_eq!(scene.views.locations.items(), ["data", "flag"]);
    let [writer, reader, ..] = scene.views.rows.items() else { panic!("a thread has no row") };
    assert_eq!(writer.cells[0].sight, Sight::Steady(stored(Some("a1"), "42")));
    assert_eq!(reader.cells[0].sight, gained);

    let data = &scene.memory.locations.items()[0];
    assert_eq!(data.viewers[1].sight, gained);
}

#[test]
fn a_previewed_store_and_the_view_that_it_would_carry_are_marked() {
    let program = "// Thread 1\nflag.store(1, std::memory_order_release);\n";
    let scene = scene_of(&mut Walk::through(program, &[]));

    let stores = &scene.memory.locations.items()[0].stores.stores;
    let tenses: Vec<_> = stores.iter().map(|store| store.standing.tense).collect();
    assert_eq!(tenses, [Tense::Previewed, Tense::Earlier]);

    let carrier = scene.views.rows.items().last().unwrap();
    assert_eq!(carrier.viewpoint, Viewpoint::Carried("a1".into()));
    assert_eq!(carrier.cells[0].sight, Sight::Coming(stored(Some("a1"), "1")));
}

#[test]
fn a_forbidden_choice_is_not_previewed() {
    let mut walk = Walk::through(MESSAGE_PASSING, &["T1", "T1", "T2 reads a2"]);
    walk.highlight(1);
    let scene = scene_of(&mut walk);
    assert!(matches!(scene.choices.list.items()[1].verdict, Verdict::Forbidden { .. }));
    assert!(!tenses(&scene).contains(&Tense::Previewed));
}

#[test]
fn a_long_walk_gives_only_the_rows_that_are_asked_for() {
    let scene = scene_of(&mut Walk::through(COUNTER, &["T1"; 1000]));
    assert_eq!(scene.diagram.steps.range(), 1001 - ROWS..1001);
    assert_eq!(scene.order.operations.range(), 1001 - ROWS..1001);
    assert_eq!(scene.memory.locations.items()[0].stores.stores.len(), ROWS);
}
