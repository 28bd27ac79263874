//! Layouts, read as the plain positions and text that they are.

use ratatui::layout::{Position, Rect};

use super::arrangement::{Wishes, arrange};
use super::{Context, Plan, layout_pane};
use crate::config::Config;
use crate::scene::fixture::{COUNTER, MESSAGE_PASSING, Walk};
use crate::scene::overview::Overview;
use crate::tui::keys::Keymap;
use crate::tui::pane::Pane;
use crate::tui::sheet::{Hit, Mark, Sheet};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

/// One pane alone, in an area of this size.
fn layout(walk: &mut Walk, pane: Pane, view: &View, width: u16, height: u16) -> Sheet {
    let keys = Keymap::new(&Config::defaults().unwrap().bindings).unwrap();
    let context = Context { view, keys: &keys };
    let area = Rect::new(0, 0, width, height);
    let builder = walk.builder();
    let plan = Plan { panes: vec![(pane, area)], ..Plan::new(builder.overview(), context, area) };
    let extent = plan.extent(builder.overview(), context);
    layout_pane(pane, &builder.finish(&extent), context, area)
}

/// What is inside the frame on one row of the screen.
fn row(sheet: &Sheet, y: u16) -> String {
    let mut cells = vec![' '; usize::from(sheet.area().right())];
    for mark in sheet.marks() {
        if let Mark::Text { at, text, .. } = mark
            && at.y == y
        {
            for (cell, character) in cells[usize::from(at.x)..].iter_mut().zip(text.chars()) {
                *cell = character;
            }
        }
    }
    String::from_iter(&cells[1..]).trim_end().into()
}

fn role_of(sheet: &Sheet, wanted: &str) -> Option<Role> {
    sheet.marks().iter().find_map(|mark| match mark {
        Mark::Text { role, text, .. } if text.contains(wanted) => Some(*role),
        _ => None,
    })
}

fn before_the_acquire() -> Walk {
    Walk::through(MESSAGE_PASSING, &["T1", "T1"])
}

#[test]
fn the_graph_draws_an_arrow_into_the_previewed_load() {
    let sheet = layout(&mut before_the_acquire(), Pane::Graph, &View::default(), 60, 8);
    let last = row(&sheet, 4);
    assert!(last.starts_with("?╞a2═") && last.contains("═▶b1 "), "{last}");
    assert_eq!(role_of(&sheet, "b1 "), Some(Role::Preview));
    assert_eq!(sheet.into_hits().at(Position::new(5, 4)), Some(Hit::Row(Pane::Graph, 2)));
}

#[test]
fn memory_names_each_thread_under_the_store_that_it_sees() {
    let mut walk = before_the_acquire();
    walk.highlight(1);
    let sheet = layout(&mut walk, Pane::Memory, &View::default(), 40, 8);
    assert_eq!(row(&sheet, 1), " data 0 ─ a1:42");
    assert_eq!(row(&sheet, 2), "      T2  T1");
    assert_eq!(row(&sheet, 4), " flag 0 ─ [a2:1*]");
}

#[test]
fn memory_folds_the_stores_that_do_not_fit() {
    let sheet = layout(&mut Walk::through(COUNTER, &["T1"; 50]), Pane::Memory, &View::default(), 40, 3);
    assert_eq!(row(&sheet, 1), " counter 50… a50:50* ═ a51:51?]");
}

#[test]
fn views_point_to_what_the_current_thread_would_gain() {
    let sheet = layout(&mut before_the_acquire(), Pane::Views, &View::default(), 40, 8);
    assert_eq!(row(&sheet, 2), "T1     a1:42  a2:1*");
    assert_eq!(row(&sheet, 3), "T2     →a1:42 →a2:1");
}

#[test]
fn the_highlighted_choice_wraps_and_all_its_lines_can_be_clicked() {
    let sheet = layout(&mut before_the_acquire(), Pane::Choices, &View::default(), 50, 10);
    assert!(row(&sheet, 1).starts_with("▶ 1"));
    assert!(row(&sheet, 2).starts_with("     synchronizes with"), "{}", row(&sheet, 2));
    assert_eq!(sheet.into_hits().at(Position::new(9, 2)), Some(Hit::Row(Pane::Choices, 0)));
}

#[test]
fn a_narrow_source_line_keeps_its_order() {
    let sheet = layout(&mut before_the_acquire(), Pane::Sources, &View::default(), 34, 6);
    assert_eq!(role_of(&sheet, "r1 = flag.load(acquire);"), Some(Role::Active));
    assert!(row(&sheet, 5).contains("← 1 more"));
}

#[test]
fn a_layout_tells_the_view_where_a_list_ends() {
    let mut view = View::default();
    view.go_to_row(Pane::Graph, usize::MAX);
    let sheet = layout(&mut before_the_acquire(), Pane::Graph, &view, 60, 8);
    let &[scroll @ Scroll::Rows(Pane::Graph, _)] = sheet.scrolls() else { panic!("the graph reports no cursor") };
    view.remember(scroll);
    assert_eq!(view.row(Pane::Graph), 1);
}

#[test]
fn panes_never_overlap_and_the_one_in_front_has_a_place() {
    for area in [Rect::new(0, 0, 80, 21), Rect::new(0, 0, 100, 40), Rect::new(0, 0, 160, 45)] {
        for front in [Pane::Memory, Pane::Views, Pane::Order, Pane::Graph, Pane::Outcomes, Pane::Output, Pane::History]
        {
            let mut view = View::default();
            view.show(front);
            let panes = arrange(area, &Wishes::new(&Overview::default(), &view, 6));

            assert!(panes.iter().any(|(pane, _)| *pane == front), "{front:?} in {area}");
            for (index, (_, own)) in panes.iter().enumerate() {
                assert!(panes[..index].iter().all(|(_, other)| !own.intersects(*other)), "{front:?} in {area}");
            }
        }
    }
}
