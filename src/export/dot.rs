//! Graphviz, which places the nodes itself: each thread is a cluster.

use super::picture::{Edge, EdgeKind, Picture};
use crate::scene::Scene;

const DEFAULTS: &str = r#"  newrank=true;
  nodesep=0.6;
  fontname="Helvetica";
  node [shape=box, style=rounded, fontname="Courier"];
  edge [fontname="Helvetica", fontsize=10];"#;

pub fn dot(scene: &Scene) -> String {
    let picture = Picture::of(scene);
    let caption = format!("{}. {}", picture.title, picture.footnote);
    let mut lines = vec!["digraph execution {".into(), format!("  label={};", quoted(caption.trim())), DEFAULTS.into()];

    for (column, heading) in picture.headings.iter().enumerate() {
        lines.push(format!("  subgraph cluster_{column} {{\n    label={};\n    color=gray;", quoted(heading)));
        for (index, node) in picture.nodes.iter().enumerate() {
            if node.column == column {
                lines.push(format!("    e{index} [label={}];", quoted(&node.label)));
            }
        }
        lines.push("  }".into());
    }
    lines.extend(picture.edges.iter().map(edge));
    lines.join("\n") + "\n}\n"
}

fn edge(&Edge { from, to, kind }: &Edge) -> String {
    let style = match kind {
        EdgeKind::Sequenced => "weight=10",
        EdgeKind::ReadsFrom => "style=dashed, constraint=false",
        EdgeKind::Synchronizes => "penwidth=2.5",
        EdgeKind::Modification => "style=dotted, constraint=false",
        EdgeKind::Race => "dir=both, penwidth=2.5, style=dashed, constraint=false",
    };
    let label = if kind == EdgeKind::Sequenced { "" } else { kind.name() };
    let colour = kind.colour();
    format!(r##"  e{from} -> e{to} [label="{label}", color="#{colour}", fontcolor="#{colour}", {style}];"##)
}

/// Graphviz reads entities even inside quotes.
fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{escaped}\"")
}
