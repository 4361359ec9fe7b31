//! NETCONF, RESTCONF, instance-data files, edits and filters.

use super::{DataType, Set};

pub(super) const ROUTER: &str = "@ container top {
    leaf name { type string; mandatory true; } leaf mtu { type uint16; default 1500; must '. >= 64'; }
    leaf up { config false; type boolean; }
    leaf-list dns { type string; ordered-by user; }
    choice how { leaf a { type empty; } leaf b { type empty; } }
    list port { key id; ordered-by user; unique speed; leaf id { type uint8; } leaf speed { type uint8; must '. < /top/mtu'; }
      action reset { input { leaf delay { type uint8; mandatory true; } } output { leaf at { type uint8; } } }
      notification down { leaf cause { type string; mandatory true; } } } }
  rpc ping { input { leaf to { type string; mandatory true; } leaf via { type leafref { path /top/port/id; } } }
             output { leaf lost { type uint8; mandatory true; } leaf result { type uint8; } } }
  rpc trace { output { leaf result { type string; } } }
  notification alarm { leaf level { type uint8; } }";

const NOTIFICATION: &str = "notification xmlns='urn:ietf:params:xml:ns:netconf:notification:1.0'";
const TIME: &str = "<eventTime>2025-03-01T09:00:00Z</eventTime>";

fn rpc(inside: &str) -> String {
    format!("<rpc message-id='1' xmlns=NC>{inside}</rpc>")
}

fn reply(inside: &str) -> String {
    format!("<rpc-reply message-id='1' xmlns=NC>{inside}</rpc-reply>")
}

#[test]
fn the_envelope_decides_how_complete_the_data_has_to_be() {
    for set in [Set::of(ROUTER), Set::of(ROUTER).discovered()] {
        set.accepts(&[
            "<data xmlns=NC><top NS><up>true</up></top></data>",
            &reply("<data><top NS/></data>"),
            r#"{"ietf-restconf:data": {"m:top": {"up": true}}}"#,
            "<config xmlns:nc=NC><top NS><mtu nc:operation='delete'/></top></config>",
        ])
        .check(
            "Missing",
            &["<config xmlns=NC><«top» NS/></config>", "<config><«top» NS/></config>"],
        )
        .check("Value", &[&reply("<data><top NS><mtu>«x»</mtu></top></data>")])
        .check(
            "Unchecked info: no data",
            &[&reply("<ok/>").replacen("rpc-reply", "«rpc-reply»", 1)],
        );
    }
    Set::of(ROUTER).typed(DataType::Data).check("Missing", &[&reply("<data><«top» NS/></data>")]);
}

#[test]
fn the_data_in_a_netconf_operation_is_checked_with_or_without_its_module() {
    let with_module = format!(
        "//- m.yang\n{ROUTER}\n//- imports/ietf-netconf.yang
         module ietf-netconf {{ namespace urn:ietf:params:xml:ns:netconf:base:1.0; prefix nc;
           rpc edit-config {{ input {{ container target {{ leaf running {{ type empty; }} }} anyxml config; }} }}
           rpc copy-config {{ input {{ container source {{ anyxml config; }} }} }} rpc get {{ input {{ anyxml filter; }} }} }}"
    );
    let edit = |target: &str, top: &str| {
        rpc(&format!("<edit-config><target>{target}</target><config>{top}</config></edit-config>"))
    };
    Set::of(&with_module)
        .accepts(&[
            &edit("<running/>", "<top NS><mtu>1</mtu></top>"),
            &rpc("<get><filter type='subtree'><top NS><port/><mtu/><a/><b/></top><top xmlns=''/></filter></get>"),
            &edit("", "").replace("<config>", "<config xmlns=''>"),
        ])
        .check("UnknownNode", &[&edit("<«runing»/>", ""), &rpc("<get><filter><top NS><«prot»/></top></filter></get>")])
        .check("NotAllowed", &[&edit("", "<top NS><«up»>true</up></top>")])
        .check("Unchecked warning", &[&edit("", "<«x» xmlns='urn:vendor'/>")])
        .check("Missing", &[&rpc("<copy-config><source><config><«top» NS/></config></source></copy-config>")]);
    let faults = Set::of(ROUTER).faults(&edit("<running/>", "<top NS><mtu>x</mtu></top>"));
    let found: Vec<_> = faults.iter().map(|it| (it.severity.name(), it.path.as_str())).collect();
    assert_eq!(found, [("info", "/"), ("error", "/m:top/mtu")]);
}

#[test]
fn operations_and_notifications() {
    let action = |port: &str| {
        rpc(&format!("<action xmlns='urn:ietf:params:xml:ns:yang:1'><top NS>{port}</top></action>"))
    };
    let notification = |inside: &str| format!("<{NOTIFICATION}>{inside}</notification>");
    Set::of(ROUTER)
        .accepts(&[
            &rpc("<ping NS><to>h</to></ping>"),
            &action("<port><id>1</id><reset><delay>1</delay></reset></port>"),
            &notification(&format!("{TIME}<top NS><port><id>1</id><down><cause/></down></port></top>")),
            r#"{"ietf-restconf:notification": {"eventTime": "2025-03-01T09:00:00+01:00", "m:alarm": {"level": 1}}}"#,
            r#"{"m:ping": {"lost": 0}}"#,
            r#"{"m:input": {"to": "h"}}"#,
            "<output NS><lost>0</lost></output>",
        ])
        .check("Missing", &[&rpc("<«ping» NS/>"), &action("<port><id>1</id><«reset»/></port>")])
        .check("NotAllowed", &[&action("<«name»/><port><id>1</id><reset><delay>1</delay></reset></port>")])
        .check("Nonstandard warning", &["<«rpc» xmlns=NC><trace NS/></rpc>"])
        .check("Envelope", &[
            &rpc("<trace NS/><«trace» NS/>"),
            &rpc("<«alarm» NS/>"),
            &notification("<alarm NS/>").replacen("notification", "«notification»", 1),
            &notification("<eventTime>«noon»</eventTime><alarm NS/>"),
        ]);
}

#[test]
fn a_reply_finds_its_operation() {
    let (ambiguous, request) = (reply("<«result» NS>x</result>"), rpc("<trace NS/>"));
    Set::of(ROUTER)
        .accepts(&[
            &reply("<lost NS>0</lost>"),
            &reply("<at NS>0</at>"),
            &format!("{request}]]>]]>{}]]>]]>", reply("<result NS>x</result>")),
        ])
        .check("Unchecked warning: --at", &[&ambiguous]);
    Set::of(ROUTER)
        .at("/m:ping")
        .check("Value", &[&reply("<lost NS>0</lost><result NS>«x»</result>")]);
    Set::of(ROUTER).at("/restconf/operations/m:ping").check("Missing", &[r#"{"«m:output»": {}}"#]);
}

#[test]
fn what_an_operation_refers_to_is_in_the_datastore_or_unchecked() {
    let (datastore, ping) =
        (r#"{"m:top": {"port": [{"id": 1}]}}"#, |via: &str| format!("<ping NS><to/>{via}</ping>"));
    Set::of(ROUTER).check("Unchecked warning: --operational", &[&ping("<«via»>1</via>")]);
    Set::of(ROUTER).in_datastore(datastore).accepts(&[&ping("<via>1</via>")]).check(
        "Reference",
        &[
            &ping("<via>«2»</via>"),
            "<top NS><«port»><id>2</id><reset><delay>1</delay></reset></port></top>",
        ],
    );
}

#[test]
fn a_subtree_is_checked_where_it_belongs() {
    for at in ["/m:top", "/restconf/data/m:top/port=1", "top/port[id='1']"] {
        Set::of(ROUTER).at(at).accepts(&[r#"{"m:port": [{"id": 1}]}"#]);
    }
    Set::of(ROUTER).at("/m:top").check("Missing", &["<«port» NS/>"]);
    Set::of(ROUTER)
        .at("/top/port[id=1]")
        .accepts(&["<port NS/>"])
        .check("Value: has to agree", &["<port NS><id>«2»</id></port>", "<id NS>«2»</id>"]);
    Set::of(ROUTER).at("/m:top/port=1").check("Unchecked warning", &["<«speed» NS>70</speed>"]);
    Set::of(ROUTER)
        .at("/m:top")
        .in_datastore(
            r#"{"m:top": {"mtu": 64, "port": [{"id": 1, "speed": 1}, {"id": 2, "speed": 2}]}}"#,
        )
        .accepts(&[r#"{"m:port": [{"id": 1, "speed": 1}]}"#])
        .check("Must", &[r#"{"m:port": [{"id": 1, "speed": «70»}]}"#])
        .check("Duplicate", &[r#"{"m:port": [«{»"id": 1, "speed": 2}]}"#]);
    Set::of(ROUTER)
        .check("Unchecked warning: resource in /m:top", &[r#"{"«m:port»": [{"id": 1}]}"#]);
    Set::of(ROUTER).typed(DataType::Get).check("UnknownNode", &[r#"{"«m:port»": [{"id": 1}]}"#]);
}

#[test]
fn the_attributes_of_an_edit() {
    let edit = |inside: &str| {
        format!(
            "<top NS xmlns:nc=NC xmlns:y='urn:ietf:params:xml:ns:yang:1' xmlns:m='urn:m'>{inside}</top>"
        )
    };
    Set::of(ROUTER)
        .accepts(&[
            &edit("<port nc:operation='remove'><id>1</id><speed/></port>"),
            &edit("<port y:insert='after' y:key=\"[m:id='1']\"><id>2</id></port><dns y:insert='before' y:value='a'>b</dns>"),
            r#"{"m:top": {"mtu": 1, "@mtu": {"ietf-netconf:operation": "replace"}}}"#,
        ])
        .check("Annotation", &[
            &edit("<a nc:operation='«erase»'/>"),
            &edit("<mtu «y:insert»='first'>1</mtu>"),
            &edit("<dns «y:insert»='after'>b</dns>"),
            &edit("<port y:insert='after' y:key=\"«[m:id='x']»\"><id>2</id></port>"),
        ])
        .check("Missing", &[&edit("<«port» nc:operation='delete'/>")])
        .check("Choice warning", &[&edit("<a nc:operation='delete'/><«b»/>")])
        .check("Nonstandard warning", &[&edit("<a «operation»='delete'/>")]);
}

#[test]
fn defaults_and_origins_are_known_without_their_modules() {
    let tagged = |attribute: &str| {
        let prefixes = "xmlns:wd='urn:ietf:params:xml:ns:netconf:default:1.0' xmlns:or='urn:ietf:params:xml:ns:yang:ietf-origin'";
        reply(&format!("<data {prefixes}><top NS><mtu {attribute}>1500</mtu></top></data>"))
    };
    Set::of(ROUTER)
        .accepts(&[&tagged("wd:default='true' or:origin='or:default'"), r#"{"m:top": {"name": "", "@name": {"ietf-netconf-with-defaults:default": true, "ietf-origin:origin": "ietf-origin:learned"}}}"#])
        .check("Annotation", &[&tagged("wd:default='«yes»'"), &tagged("or:origin='«or:guessed»'")]);
}

#[test]
fn an_instance_data_file_chooses_its_revisions_and_may_be_partial() {
    let set = Set::of(
        "
//- m@2020-01-01.yang
@ revision 2020-01-01; leaf old { type uint8; } leaf needed { type uint8; mandatory true; }
//- m@2024-01-01.yang
@ revision 2024-01-01;",
    )
    .discovered();
    for schema in [
        r#""module": ["m@2020-01-01"]"#,
        r#""inline-yang-library": {"ietf-yang-library:modules-state": {"module": [{"name": "m", "revision": "2020-01-01", "conformance-type": "implement"}]}}"#,
    ] {
        let file = format!(
            r#"{{"ietf-yang-instance-data:instance-data-set": {{"content-schema": {{{schema}}}, "content-data": {{"m:old": 300}}}}}}"#
        );
        let found: Vec<_> =
            set.faults(&file).into_iter().map(|it| (it.severity.name(), it.path)).collect();
        assert_eq!(found, [("info", "/".into()), ("error", "/m:old".into())]);
    }
}

#[test]
fn a_fault_in_a_chunked_capture_is_placed_in_the_capture() {
    Set::of(ROUTER)
        .check("Value", &["\n#30\n<data><top NS><mt\n#9\nu>«7\n#2\nx»</mtu></top></data>\n##\n"]);
}

#[test]
fn what_the_standards_define_beside_the_modules_is_no_error() {
    let subscription =
        rpc("<«create-subscription» xmlns='urn:ietf:params:xml:ns:netconf:notification:1.0'/>");
    let replay = format!(
        "<{NOTIFICATION}>{TIME}<«replayComplete» xmlns='urn:ietf:params:xml:ns:netmod:notification'/></notification>"
    );
    Set::of(ROUTER)
        .check("Unchecked info", &[&subscription, &replay])
        .accepts(&["<filter><top NS><port id='1'/></top></filter>"]);
    Set::of(ROUTER)
        .discovered()
        .check("Unchecked warning", &[&rpc("<«get-software-information»/>")]);
}

#[test]
fn an_envelope_hides_no_fault() {
    let answered = format!(
        "{}{}",
        rpc("<ping NS><to/></ping>"),
        reply("<ok/>").replacen("rpc-reply", "«rpc-reply»", 1)
    );
    Set::of(ROUTER)
        .check("Missing", &[&answered])
        .check("UnknownNode: namespace", &[&rpc("<«trace»/>")]);
    Set::of(ROUTER).typed(DataType::Get).check("UnknownNode", &[r#"{"«m:input»": {"to": "h"}}"#]);
    Set::of(ROUTER).typed(DataType::Edit).check("Annotation: tagged", &["<top NS xmlns:wd='urn:ietf:params:xml:ns:netconf:default:1.0'><mtu wd:default='true'>«99»</mtu></top>"]);
}

#[test]
fn an_instance_identifier_in_a_reply_points_into_the_output() {
    Set::of("@ rpc r { input { leaf a { type int8; } leaf z { type int8; } } output { leaf z { type int8; } leaf y { type int8; } leaf-list i { type instance-identifier; } } }")
        .typed(DataType::Reply)
        .accepts(&[r#"{"m:r": {"z": 1, "y": 1, "i": ["/m:r/z", "/m:r/y"]}}"#]);
}
