//! Programs with headers of their own.

use serde_json::json;

use crate::home::Home;
use crate::pty::{Size, Terminal};

const BOX: &str = "\
#pragma once
#include \"detail/order.h\"
struct Box {
    int data = 0;
    std::atomic<bool> full{false};
    void put(int value) { data = value; full.store(true, PUBLISH); }
};
inline void never_called() { undeclared(); }
";
const ORDER: &str = "#ifndef PUBLISH\r\n#define PUBLISH std::memory_order_release\r\n#endif";
const DRIVER: &str = "\
#include <box.h>
#include <box.h>
Box box;
void writer() { box.put(7); }
void reader() { if (box.full.load()) assert(box.data == 7); }
";
const WEAK: &str = "-DPUBLISH=std::memory_order_relaxed";

fn with_library() -> Home {
    let home = Home::new();
    std::fs::create_dir_all(home.path("lib/detail")).unwrap();
    home.write("lib/box.h", BOX).write("lib/detail/order.h", ORDER).write("p.cpp", DRIVER);
    home
}

#[test]
fn a_finding_names_the_header_and_its_own_line() {
    let home = with_library();
    home.run(&["check", "p.cpp", "-I", "lib"]).says(0, "complete");

    let racy = home.run(&["check", "p.cpp", "-Ilib", WEAK]);
    racy.says(1, "write on line 6 of box.h");
    racy.says(1, "box.h:6:5");
    let json = home.run(&["check", "p.cpp", "-Ilib", WEAK, "--format", "json"]);
    let report: serde_json::Value = serde_json::from_str(&json.out).unwrap();
    assert_eq!(report["findings"][0]["lines"], json!([5, 6]));
    assert_eq!(report["findings"][0]["files"], json!([null, "box.h"]));
}

#[test]
fn a_trace_carries_its_headers_and_macros() {
    let home = with_library();
    home.run(&["run", "p.cpp", "-Ilib", WEAK, "--seed", "1", "--save", "t.trace"]);
    std::fs::remove_dir_all(home.path("lib")).unwrap();
    home.write("box.h", "#error the trace must not read this\n");
    home.run(&["check", "t.trace"]).says(1, "line 6 of box.h");
}

#[test]
fn a_header_counts_from_its_include() {
    let home = Home::new();
    home.write("pick.h", "int pick(long) { return 1; }\n#if __has_include(\"absent.h\")\n#error no\n#endif\n");
    let program = "#include \"pick.h\"\nint main() { printf(\"%d\", pick(0)); }\nint pick(int) { return 2; }\n";
    assert_eq!(home.write("p.cpp", program).run(&["run", "p.cpp", "--seed", "1"]).out, "1");

    home.write("flags.h", "std::atomic<int> x;\nvoid raise() { x = 1; }\n");
    home.check("#include \"flags.h\"\n// Thread 1\nraise();\n// Thread 2\nr1 = x.load();\n").says(0, "2 outcomes");
}

#[test]
fn trouble_with_a_header_is_named() {
    let home = Home::new();
    home.check("#include \"absent.h\"\nint main() { Cell<int> c; }\n").says(2, "`absent.h` was not found");
    home.check("#include \"absent.h\"\nint main() {}\n").says(0, "`absent.h` is neither beside the file");
    home.write("self.h", "\n#include \"self.h\"\n").check("#include \"self.h\"\nint main() {}\n").says(2, "self.h:2:1");
    home.write("open.h", "#if 1\n").check("#include \"open.h\"\n#endif\nint main() {}\n").says(2, "open.h:1:1");
    home.write("bad.h", [0; 64]).check("#include \"bad.h\"\nint main() {}\n").says(2, "`bad.h`: this is a binary");
    home.run(&["check", "p.cpp", "-D", "=1"]).says(2, "expected NAME or NAME=VALUE");
}

#[test]
fn the_stepper_shows_a_header_s_code_and_writes_only_the_program() {
    let home = with_library();
    let mut terminal = Terminal::start(home.folder(), Size { columns: 160, rows: 48 }, &["p.cpp", "-I", "lib"], &[]);
    terminal.expect(" box.h ").send("\r").expect("line 6 of box.h");
    terminal.send(":write copy.cpp\r").expect("Saved copy.cpp");
    assert_eq!(home.read("copy.cpp"), DRIVER);
}
