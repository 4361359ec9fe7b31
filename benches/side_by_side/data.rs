//! `yangls validate` beside yanglint, on a large configuration.

use std::fs::File;
use std::path::Path;
use std::process::Command;

use crate::measure::{cost, heading};
use crate::{YANGLS, shared};

const MODULES: [&str; 6] = [
    "ietf-interfaces@2018-02-20",
    "ietf-ip@2018-02-22",
    "iana-if-type@2023-01-26",
    "ietf-routing@2018-03-13",
    "ietf-ipv4-unicast-routing@2018-03-13",
    "ietf-access-control-list@2019-03-04",
];

/// yanglint takes minutes on more.
const MOST_FOR_THE_PEER: usize = 10_000;

pub fn validation(scratch: &Path) {
    let Some(shared) = shared() else { return };
    let folder = shared.join("corpus/ietf");
    let modules = MODULES.map(|it| folder.join(format!("{it}.yang")));
    heading(&["Interfaces", "Encoding", "MB", "yangls", "yanglint"]);
    for (count, encoding) in
        [10_000, 100_000].into_iter().flat_map(|it| [(it, "xml"), (it, "json")])
    {
        let file = scratch.join(format!("config.{encoding}"));
        let mut generator = Command::new("python3");
        generator.arg(shared.join("tools/big_config.py")).args([&count.to_string(), encoding]);
        assert!(
            generator
                .stdout(File::create(&file).expect("a file"))
                .status()
                .expect("python3")
                .success()
        );
        let (mut own, mut peer) = (Command::new(YANGLS), Command::new("yanglint"));
        own.args(["validate", "--deny-warnings", "--type", "config", "-p"]).arg(&folder).arg(&file);
        for module in &modules {
            own.arg("-m").arg(module);
        }
        peer.args(["-t", "config", "-p"]).arg(&folder).args(&modules).arg(&file);
        let own = cost(&mut [own]).expect("yangls runs");
        let peer = match (count <= MOST_FOR_THE_PEER).then(|| cost(&mut [peer])) {
            Some(Some(peer)) => format!("{peer}: {:.1}×", peer.milliseconds / own.milliseconds),
            Some(None) => "not installed".into(),
            None => "not run".into(),
        };
        let megabytes = file.metadata().expect("the file").len() as f64 / 1e6;
        println!("| {count} | {encoding} | {megabytes:.1} | {own} | {peer} |");
    }
}
