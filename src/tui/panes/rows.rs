//! Shares the rows of one column of the screen among its panes. Those that ask first are served first.

use ratatui::layout::Rect;

use crate::tui::pane::Pane;

/// In rows, with the pane's rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Need {
    /// With fewer it is not worth showing.
    pub least: usize,
    /// For all that it has.
    pub wanted: usize,
}

impl Need {
    /// For so many lines, of which it can scroll all but `kept`.
    pub fn of_lines(lines: usize, kept: usize) -> Self {
        Self { least: 1 + lines.clamp(1, kept), wanted: 1 + lines.max(1) }
    }

    /// Of two panes side by side.
    pub fn beside(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), wanted: self.wanted.max(other.wanted) }
    }
}

struct Share {
    pane: Pane,
    need: Need,
    rows: usize,
}

pub struct Column {
    area: Rect,
    /// From the top.
    shares: Vec<Share>,
}

impl Column {
    pub fn new(area: Rect, needs: impl IntoIterator<Item = (Pane, Need)>) -> Self {
        Self { area, shares: needs.into_iter().map(|(pane, need)| Share { pane, need, rows: 0 }).collect() }
    }

    fn free(&self) -> usize {
        usize::from(self.area.height) - self.shares.iter().map(|share| share.rows).sum::<usize>()
    }

    /// What it wants, as far as `most` and the free rows go. A pane that cannot have its least gets nothing.
    pub fn grant(&mut self, pane: Pane, most: usize) {
        let free = self.free();
        let Some(share) = self.shares.iter_mut().find(|share| share.pane == pane) else { return };
        let Need { least, wanted } = share.need;
        let least = least.min(self.area.height.into());
        if share.rows + free >= least {
            share.rows = wanted.min(most).max(least).clamp(share.rows, share.rows + free);
        }
    }

    pub fn grant_least(&mut self, pane: Pane) {
        self.grant(pane, 0);
    }

    pub fn grant_all(&mut self, pane: Pane) {
        self.grant(pane, usize::MAX);
    }

    /// An empty row under each pane, if all can have one and leave `kept` rows.
    pub fn loosen(&mut self, kept: usize) {
        let free = self.free();
        let shown: Vec<&mut Share> = self.shares.iter_mut().filter(|share| share.rows > 0).collect();
        if shown.len() + kept <= free {
            shown.into_iter().for_each(|share| share.rows += 1);
        }
    }

    /// The rows that are left go to `heir`, or to the last pane if that is not shown.
    pub fn into_areas(mut self, heir: Pane) -> Vec<(Pane, Rect)> {
        let free = self.free();
        self.shares.retain(|share| share.rows > 0);
        let heir = self.shares.iter().position(|share| share.pane == heir).or(self.shares.len().checked_sub(1));
        if let Some(heir) = heir {
            self.shares[heir].rows += free;
        }

        let mut y = self.area.y;
        let place = |share: Share| {
            let area = Rect { y, height: share.rows as u16, ..self.area };
            y = area.bottom();
            (share.pane, area)
        };
        self.shares.into_iter().map(place).collect()
    }
}
