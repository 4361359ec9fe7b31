//! Converting, and samples.

use super::envelopes::ROUTER;
use super::structure::ANNOTATED;
use super::{Encoding, Set, document};
use crate::data::write::{Extent, convert, sample};
use crate::data::{Data, Model};

impl Set {
    /// Without indentation or line breaks, or else the first error.
    fn converted(&self, text: &str, encoding: Encoding) -> String {
        let (document, _) = document(text);
        let modules = self.modules(&document);
        let schema = modules.schema(&self.workspace);
        let model = Model::new(&schema, &modules);
        let outcome = convert(&Data::read(&model, &document, &self.options()).unwrap(), encoding);
        outcome.map_or_else(
            |faults| faults[0].message.clone(),
            |it| it.0.lines().map(str::trim_start).collect(),
        )
    }

    #[track_caller]
    fn converts(&self, json: &str, xml: &str) -> &Set {
        assert_eq!(self.converted(json, Encoding::Xml), xml);
        assert_eq!(self.converted(xml, Encoding::Json), json);
        self
    }

    /// In JSON. It has to be valid in both encodings.
    #[track_caller]
    fn sample(&self, path: Option<&str>, depth: Option<usize>) -> String {
        let modules = self.modules(&document("{}").0);
        let schema = modules.schema(&self.workspace);
        let model = Model::new(&schema, &modules);
        let [json, xml] = [Encoding::Json, Encoding::Xml]
            .map(|it| sample(&model, &Extent { path, depth, ..Extent::default() }, it).unwrap());
        assert_eq!((&json.1, &xml.1), (&None, &None), "{}", json.0);
        json.0.lines().map(str::trim_start).collect()
    }
}

#[test]
fn values_change_their_spelling_and_nothing_else() {
    Set::of("
//- m.yang
@ import ietf-yang-types { prefix yang; } identity any; identity own { base any; }
  container c { list l { key k; leaf n { type int64; } leaf k { type identityref { base any; } } }
    leaf flag { type empty; } leaf text { type string; } leaf mac { type yang:mac-address; }
    leaf at { type instance-identifier; } leaf select { type yang:xpath1.0; } }
//- aug.yang
@ import m { prefix m; } augment /m:c { leaf on { type boolean; } }")
        .converts(r#"{"m:c": {"l": [{"k": "m:own","n": "5"}],"flag": [null],"aug:on": true}}"#,
            r#"<c xmlns="urn:m"><l><k xmlns:m="urn:m">m:own</k><n>5</n></l><flag/><on xmlns="urn:aug">true</on></c>"#)
        .converts(r#"{"m:c": {"text": " <&\r","mac": "00:00:5E:00:53:0A"}}"#, r#"<c xmlns="urn:m"><text> &lt;&amp;&#13;</text><mac>00:00:5E:00:53:0A</mac></c>"#)
        .converts(r#"{"m:c": {"at": "/m:c/l[k='m:own']/n","select": "/m:c/aug:on"}}"#,
            r#"<c xmlns="urn:m"><at xmlns:m="urn:m">/m:c/m:l[m:k='m:own']/m:n</at><select xmlns:m="urn:m" xmlns:aug="urn:aug">/m:c/aug:on</select></c>"#);
}

#[test]
fn annotations_and_restconf_envelopes_are_kept() {
    Set::of(ANNOTATED).converts(
        r#"{"m:c": {"@": {"ietf-netconf:operation": "replace"},"all": [1,2],"@all": [null,{"m:rank": 3}]}}"#,
        r#"<c xmlns="urn:m" xmlns:nc="urn:ietf:params:xml:ns:netconf:base:1.0" nc:operation="replace"><all>1</all><all xmlns:m="urn:m" m:rank="3">2</all></c>"#,
    );
    Set::of(ROUTER).converts(r#"{"m:input": {"to": "h"}}"#, r#"<input xmlns="urn:m"><to>h</to></input>"#).converts(
        r#"{"ietf-restconf:notification": {"eventTime": "2025-03-01T09:00:00Z","m:alarm": {}}}"#,
        r#"<notification xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"><eventTime>2025-03-01T09:00:00Z</eventTime><alarm xmlns="urn:m"/></notification>"#,
    );
}

#[test]
fn keys_go_first_and_what_would_be_lost_is_refused() {
    let set = Set::of(ROUTER).discovered();
    let xml = set.converted(r#"{"m:top": {"port": [{"speed": 1, "id": 2}]}}"#, Encoding::Xml);
    assert_eq!(xml, r#"<top xmlns="urn:m"><port><id>2</id><speed>1</speed></port></top>"#);
    assert_eq!(
        set.converted(
            "<rpc><edit-config><config><top NS/></config></edit-config></rpc>",
            Encoding::Json
        ),
        r#"{"m:top": {}}"#
    );
    assert!(
        set.converted("<top NS><x xmlns='urn:vendor'/></top>", Encoding::Json)
            .contains("not found")
    );
    assert!(set.converted("<top NS><mtu>x</mtu></top>", Encoding::Json).contains("not an integer"));
}

#[test]
fn a_sample_leaves_out_what_would_make_it_invalid() {
    let set = Set::of(
        "@ container c { list l { key id; min-elements 2; leaf id { type leafref { path ../config/id; } }
               container config { leaf id { type string { pattern '[a-f]{2}|example.*'; } } leaf speed { type uint8 { range 10..20; } } } }
             choice how { default b; leaf a { type empty; } leaf b { type boolean; default false; } }
             leaf never { when '../b = 5'; type uint8; } leaf only { when '../b = \"true\"'; type empty; } leaf state { config false; type uint8; } }",
    );
    let entries = r#"{"id": "example","config": {"id": "example","speed": 10}},{"id": "example.com","config": {"id": "example.com","speed": 11}}"#;
    assert_eq!(
        set.sample(None, None),
        format!(r#"{{"m:c": {{"l": [{entries}],"b": true,"only": [null]}}}}"#)
    );
    assert!(
        set.sample(Some("/m:c/l=ff"), Some(0)).contains(r#"[{"id": "ff","config": {"id": "ff"}},"#)
    );
}

#[test]
fn a_sample_of_an_operation_has_only_the_way_to_it() {
    let set = Set::of(ROUTER);
    assert_eq!(
        set.sample(Some("/m:top/port/reset"), None),
        r#"{"m:top": {"port": [{"id": 1,"reset": {"delay": 1}}]}}"#
    );
    assert_eq!(set.sample(None, Some(1)), r#"{"m:top": {"name": "example"}}"#);
}
