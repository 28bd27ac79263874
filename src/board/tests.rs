//! What makes a board readable holds of random diagrams in random rooms.

use rustc_hash::FxHashMap;

use super::{Board, Room, lay_out};
use crate::scene::diagram::{Diagram, Edge, EdgeKind, Lane, Step};
use crate::scene::{Cursor, Standing};

const KINDS: [EdgeKind; 5] =
    [EdgeKind::ReadsFrom, EdgeKind::Synchronizes, EdgeKind::Misses, EdgeKind::Race, EdgeKind::ReleaseSequence];

fn diagram(threads: &[usize], edges: Vec<Edge>) -> Diagram {
    let step = |(place, &thread): (usize, &usize)| Step {
        place,
        thread,
        name: format!("s{place}"),
        action: format!("{} = {place}", "x".repeat(1 + place % 7)),
        order: ["release", "acquire", ""][place % 3],
        standing: Standing::default(),
        source: None,
        is_owed: false,
        is_essential: place + 1 == threads.len(),
    };
    let lane = |thread| Lane { thread, name: format!("T{thread}"), function: String::new() };
    Diagram {
        lanes: (0..=threads.iter().copied().max().unwrap_or(0)).map(lane).collect(),
        steps: threads.iter().enumerate().map(step).collect(),
        edges,
        total_steps: threads.len(),
        cursor: Cursor { chosen: None, natural: threads.len() - 1, count: threads.len() },
        ..Diagram::default()
    }
}

fn for_random_boards(check: impl Fn(&Diagram, Room, &Board<'_>)) {
    let mut rng = fastrand::Rng::with_seed(13);
    for _ in 0..crate::tests::config(300).cases {
        let lanes = rng.usize(1..6);
        let threads: Vec<usize> = (0..rng.usize(2..14)).map(|_| rng.usize(..lanes)).collect();
        let room = Room { columns: rng.usize(40..160), rows: rng.usize(4..30), spacing: rng.usize(..2) };
        let edge =
            |_| Edge::new(rng.usize(..threads.len()), KINDS[rng.usize(..KINDS.len())], rng.usize(..threads.len()));
        let edges = (0..5).map(edge).filter(|edge| edge.from != edge.to).collect();
        let diagram = diagram(&threads, edges);
        check(&diagram, room, &lay_out(&diagram, room));
    }
}

#[test]
fn a_board_fits_its_room_and_keeps_the_step_under_the_cursor() {
    for_random_boards(|diagram, room, board| {
        assert!(board.width <= room.columns && board.height <= room.rows, "{board:?}");
        assert!(board.nodes.iter().any(|node| node.step.place == diagram.cursor.row()));
        assert_eq!(board.nodes.len() + board.folded, diagram.total_steps);
    });
}

#[test]
fn a_thread_reads_downwards_and_no_order_is_lost() {
    for_random_boards(|_, _, board| {
        let mut bottoms = FxHashMap::default();
        for node in &board.nodes {
            let above = bottoms.insert(node.step.thread, node.area.bottom());
            assert!(above.is_none_or(|bottom| bottom <= node.area.y));
            assert_eq!(board.common_order.unwrap_or(node.order), node.step.order);
        }
    });
}

#[test]
fn every_edge_between_its_steps_is_drawn_or_told() {
    for_random_boards(|diagram, _, board| {
        let is_shown = |place| board.nodes.iter().any(|node| node.step.place == place);
        let due = diagram.edges.iter().filter(|edge| is_shown(edge.from) && is_shown(edge.to)).count();
        assert_eq!(board.wires.iter().filter(|wire| !wire.is_rail).count() + board.undrawn.len(), due);
    });
}

#[test]
fn a_wire_joins_its_steps_and_only_ever_crosses_another() {
    for_random_boards(|_, _, board| {
        let area = |place| board.nodes.iter().find(|node| node.step.place == place).unwrap().area;
        let mut used = FxHashMap::default();
        for wire in &board.wires {
            let (first, last) = (wire.cells[0], wire.cells[wire.cells.len() - 1]);
            assert!(area(wire.edge.from).contains(first.at.moved(first.coming.opposite()).unwrap()));
            assert!(area(wire.edge.to).contains(last.at.moved(last.going).unwrap()));
            assert!(wire.cells.windows(2).all(|pair| pair[0].at.moved(pair[0].going) == Some(pair[1].at)));

            for bend in &wire.cells {
                assert!(board.nodes.iter().all(|node| !node.area.contains(bend.at)));
                let Some(other) = used.insert(bend.at, *bend) else { continue };
                assert!(other.coming == other.going && bend.coming == bend.going, "{board:?}");
                assert_ne!(other.going.is_horizontal(), bend.going.is_horizontal());
            }
        }
    });
}

#[test]
fn a_load_stands_beside_the_store_that_it_synchronizes_with() {
    let diagram = diagram(&[0, 0, 1, 1], vec![Edge::new(1, EdgeKind::Synchronizes, 2)]);
    let board = lay_out(&diagram, Room { columns: 80, rows: 8, spacing: 0 });
    let rows: Vec<usize> = board.nodes.iter().map(|node| node.area.y).collect();
    assert_eq!(rows, [1, 2, 2, 3]);
    assert_eq!(board.wires[0].label.as_ref().unwrap().text, " synchronizes with ");
}
