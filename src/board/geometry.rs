//! Cells, directions and areas of the grid. Rows count downwards.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Point {
    pub x: usize,
    pub y: usize,
}

impl Point {
    /// `None` off the top or the left of the grid.
    pub fn moved(self, direction: Direction) -> Option<Self> {
        let (right, down) = direction.offset();
        Some(Self { x: self.x.checked_add_signed(right)?, y: self.y.checked_add_signed(down)? })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    Right,
    Down,
    Left,
    Up,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Right, Self::Down, Self::Left, Self::Up];

    /// To the right, and down.
    pub fn offset(self) -> (isize, isize) {
        match self {
            Self::Right => (1, 0),
            Self::Down => (0, 1),
            Self::Left => (-1, 0),
            Self::Up => (0, -1),
        }
    }

    pub fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    pub fn is_horizontal(self) -> bool {
        matches!(self, Self::Right | Self::Left)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

impl Area {
    /// The first column past it.
    pub fn right(self) -> usize {
        self.x + self.width
    }

    /// The first row past it.
    pub fn bottom(self) -> usize {
        self.y + self.height
    }

    pub fn contains(self, point: Point) -> bool {
        (self.x..self.right()).contains(&point.x) && (self.y..self.bottom()).contains(&point.y)
    }

    pub fn points(self) -> impl Iterator<Item = Point> {
        (self.y..self.bottom()).flat_map(move |y| (self.x..self.right()).map(move |x| Point { x, y }))
    }

    /// The columns and the rows between the point and the nearest cell of the area.
    pub fn distance(self, point: Point) -> (usize, usize) {
        let across = self.x.saturating_sub(point.x).max((point.x + 1).saturating_sub(self.right()));
        let down = self.y.saturating_sub(point.y).max((point.y + 1).saturating_sub(self.bottom()));
        (across, down)
    }
}
