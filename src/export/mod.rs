//! An execution as a picture, and a walk as a handout. Users' text is escaped for each format.

mod dot;
mod drawing;
mod markdown;
mod svg;
mod tikz;

pub use self::dot::dot;
pub use self::drawing::Drawing;
pub use self::markdown::markdown;
pub use self::svg::svg;
pub use self::tikz::tikz;
