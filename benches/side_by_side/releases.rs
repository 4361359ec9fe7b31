//! `yangls diff` on two releases, beside `yangls check` on both.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::YANGLS;
use crate::generator::{self, Generator};
use crate::measure::{cost, heading};

const MODULES: usize = 2_000;

/// Every `stride`th module narrows a type wherever it has one, and adds a feature.
fn write_next(old: &Path, new: &Path, stride: usize) {
    fs::create_dir(new).expect("a folder");
    let mut files: Vec<_> = fs::read_dir(old).expect("the release").flatten().collect();
    files.sort_by_key(|it| it.file_name());
    for (index, file) in files.iter().enumerate() {
        let mut text = fs::read_to_string(file.path()).expect("a module");
        if index % stride == 0 {
            text = text.replace("type uint32", "type uint16");
            text.insert_str(text.rfind('}').expect("the last brace"), "  feature next;\n");
        }
        fs::write(new.join(file.file_name()), text).expect("a written module");
    }
}

pub fn diff(scratch: &Path) {
    let old = scratch.join("old");
    generator::augmenters(&mut Generator::new(&old), MODULES - 1);
    heading(&["Of 2,000 modules", "`check` on both", "`diff`", "Ratio"]);
    for (work, stride) in [("One in ten has changed", 10), ("All have changed", 1)] {
        let new = scratch.join(format!("new-{stride}"));
        write_next(&old, &new, stride);
        let command = |name: &str, folders: &[&Path]| {
            let mut command = Command::new(YANGLS);
            command.arg(name).args(folders);
            command
        };
        let check = cost(&mut [command("check", &[&old]), command("check", &[&new])]);
        let (check, mut diff) =
            check.zip(cost(&mut [command("diff", &[&old, &new])])).expect("yangls runs");
        // The breaks are meant.
        diff.failures = 0;
        println!("| {work} | {check} | {diff} | {:.1} |", diff.milliseconds / check.milliseconds);
    }
}
