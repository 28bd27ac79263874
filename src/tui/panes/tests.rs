//! Layouts, read as the plain positions and text that they are.

use ratatui::layout::{Position, Rect};

use super::arrangement::arrange;
use super::{Context, extent, layout_pane};
use crate::config::Config;
use crate::scene::fixture::{COUNTER, MESSAGE_PASSING, Walk};
use crate::tui::keys::Keymap;
use crate::tui::pane::Pane;
use crate::tui::sheet::{Hit, Mark, Sheet};
use crate::tui::theme::Role;
use crate::tui::view::{Scroll, View};

const SCREEN: Rect = Rect::new(0, 0, 80, 24);

fn keys() -> Keymap {
    Keymap::new(&Config::defaults().unwrap().bindings).unwrap()
}

/// One pane alone, in an area of this size.
fn layout(walk: &mut Walk, pane: Pane, view: &View, width: u16, height: u16) -> Sheet {
    let scene = walk.scene(&extent(view, SCREEN));
    layout_pane(pane, &scene, Context { view, keys: &keys() }, Rect::new(0, 0, width, height))
}

/// One row of the screen, without the blanks at its ends.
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
    String::from_iter(&cells).trim().into()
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
fn the_diagram_draws_an_arrow_into_the_previewed_load() {
    let sheet = layout(&mut before_the_acquire(), Pane::Graph, &View::default(), 80, 4);
    let last = row(&sheet, 3);
    assert!(last.starts_with("a2 flag = 1 release ═") && last.ends_with("═▶(b1 flag is 1 acquire)"), "{last}");
    assert!(row(&sheet, 0).contains("( ) preview of choice 1"));
    assert_eq!(role_of(&sheet, "b1"), Some(Role::Preview));
    assert_eq!(sheet.into_hits().at(Position::new(5, 3)), Some(Hit::Row(Pane::Graph, 1)));
}

#[test]
fn memory_folds_the_stores_that_do_not_fit() {
    let sheet = layout(&mut Walk::through(COUNTER, &["T1"; 50]), Pane::Memory, &View::default(), 44, 3);
    assert_eq!(row(&sheet, 1), "counter  50 older ═ a50:50 ═ (a51:51)");
}

#[test]
fn views_keep_the_present_apart_from_what_the_current_thread_would_gain() {
    let sheet = layout(&mut before_the_acquire(), Pane::Views, &View::default(), 40, 8);
    assert_eq!(row(&sheet, 2), "T1          a1:42      a2:1");
    assert_eq!(row(&sheet, 3), "T2          0 (a1:42)  0 (a2:1)");
}

#[test]
fn the_highlighted_choice_wraps_and_all_its_lines_can_be_clicked() {
    let sheet = layout(&mut before_the_acquire(), Pane::Choices, &View::default(), 50, 10);
    assert!(row(&sheet, 1).starts_with("▶ 1"));
    assert!(row(&sheet, 2).starts_with("synchronizes with"), "{}", row(&sheet, 2));
    assert_eq!(sheet.into_hits().at(Position::new(9, 2)), Some(Hit::Row(Pane::Choices, 0)));
}

#[test]
fn a_narrow_source_line_keeps_its_order() {
    let sheet = layout(&mut before_the_acquire(), Pane::Sources, &View::default(), 34, 6);
    assert_eq!(row(&sheet, 1), "5   ▶r1 = flag.load(acquire);");
    assert_eq!(role_of(&sheet, "acquire"), Some(Role::MemoryOrder));
    assert!(row(&sheet, 0).contains("← +1"));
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
            let scene = before_the_acquire().scene(&extent(&view, area));
            let panes = arrange(&scene, Context { view: &view, keys: &keys() }, area, area);

            assert!(panes.iter().any(|(pane, _)| *pane == front), "{front:?} in {area}");
            for (index, (_, own)) in panes.iter().enumerate() {
                assert!(panes[..index].iter().all(|(_, other)| !own.intersects(*other)), "{front:?} in {area}");
            }
        }
    }
}
