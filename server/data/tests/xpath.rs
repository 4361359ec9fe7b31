//! The evaluator, against results that follow from XPath 1.0 and RFC 7950 section 10.

use super::{Set, document};
use crate::data::{Data, Evaluator, Model};

const NODES: &str = "identity any; identity fast { base any; } identity faster { base fast; }
  leaf s { type string; } leaf d { type decimal64 { fraction-digits 2; } } leaf dflt { type uint8; default 7; }
  leaf-list n { type int8; ordered-by user; } leaf kind { type identityref { base any; } }
  leaf e { type enumeration { enum x { value 9; } } } leaf b { type bits { bit p; bit pp; } }
  list l { key k; leaf k { type string; } leaf v { type uint8; } } leaf r { type leafref { path ../l/k; } }";

const DATA: &str = r#"{"m:s": " é  x ", "m:d": "2.50", "m:n": [3, -1, 2], "m:kind": "faster", "m:e": "x", "m:b": "pp",
  "m:l": [{"k": "a", "v": 10}, {"k": "b", "v": 20}, {"k": "c"}], "m:r": "b", "m:probe": [null]}"#;

#[test]
fn expressions_have_their_values() {
    for (expression, expected) in [
        ("1 + 2 * 3 - -1", "8"),
        (
            "concat(1 div 8, ' ', -5 mod 2, ' ', 1 div 0, ' ', 0 div 0, ' ', -0)",
            "0.125 -1 Infinity NaN 0",
        ),
        (
            "concat(round(-1.5), round(2.5), floor(-0.1), ceiling(0.1), number(' 1. '), number('1e2'))",
            "-13-111NaN",
        ),
        (
            "concat(substring('12345', 1.5, 2.6), substring('12345', 0 div 0), substring(../s, 2, 1))",
            "234é",
        ),
        (
            "concat(normalize-space(../s), string-length(../s), translate('a-b', 'ab-', 'X'))",
            "é x6X",
        ),
        (
            "concat(substring-before('a/b', '/'), substring-after('a/b', ''), contains('', ''))",
            "aa/btrue",
        ),
        (
            "concat(../d, ' ', ../dflt, ' ', ../n, ' ', ../l[2], ' ', ../kind)",
            "2.5 7 3 b20 m:faster",
        ),
        (
            "concat(../n = 2, ../n != 2, ../n > 3, 3 <= ../n, ../none != 1, ../none = false())",
            "truetruefalsetruefalsetrue",
        ),
        (
            "concat(../l/v = ../n, ../l/v > ../n, ../d = '2.50', ../d = 2.50, 'a' < 'b')",
            "falsetruefalsetruefalse",
        ),
        (
            "concat(../l[last()]/k, ../l[v][2]/k, (../l/k)[3], count(../l/k[1]), ../l[k = current()/../r]/v)",
            "cbc320",
        ),
        (
            "concat(../l[3]/preceding-sibling::l[1]/k, ../l[1]/following::v, ../l[3]/k/preceding::k[2])",
            "b20a",
        ),
        (
            "concat(count(//k), count(../l/k/ancestor::*), count(/*), count(../s/text()), count(@*), count(../l | ../l[1]))",
            "3314103",
        ),
        (
            "concat(local-name(), ' ', name(..), name(../l), ' ', namespace-uri(), ' ', sum(../n))",
            "probe m:l urn:m 4",
        ),
        (
            "concat(deref(../r)/../v, enum-value(../e), enum-value(../s), bit-is-set(../b, 'p'))",
            "209NaNfalse",
        ),
        (
            "concat(derived-from(../kind, 'm:any'), derived-from(../kind, 'faster'), derived-from-or-self(../kind, 'faster'))",
            "truefalsetrue",
        ),
        (
            "concat(../kind = 'faster', ../kind = 'm:fast', re-match('a1', '[a-z]\\\\d'), re-match('a1', 'a'))",
            "truefalsetruefalse",
        ),
    ] {
        let module =
            |must: &str| format!("@ {NODES} leaf probe {{ type empty; must \"{must}\"; }}");
        Set::of(&module(&format!("string({expression}) = '{expected}'"))).accepts(&[DATA]);
        Set::of(&module(&format!("string({expression}) != '{expected}'")))
            .check("Must", &[&DATA.replace("[null]", "«[null]»")]);
    }
}

/// A list of `count` entries, each of which refers to the next, and the last to none.
fn chain(count: usize) -> String {
    let entries =
        (0..count).map(|it| format!(r#"{{"k": {it}, "group": {}, "next": {}}}"#, it % 2, it + 1));
    format!(r#"{{"m:l": [{}]}}"#, entries.collect::<Vec<_>>().join(","))
}

fn chained(must: &str) -> Set {
    Set::of(&format!(
        "@ list l {{ key k; must \"{must}\"; leaf k {{ type uint32; }} leaf group {{ type uint8; }} leaf next {{ type uint32; }} }}"
    ))
}

/// The entries for which the must is false, and the steps that it took for all.
fn evaluate(set: &Set, count: usize) -> (Vec<usize>, usize) {
    let (document, _) = document(&chain(count));
    let modules = set.modules(&document);
    let schema = modules.schema(&set.workspace);
    let model = Model::new(&schema, &modules);
    let mut data = Data::read(&model, &document, &set.options()).unwrap();
    let entries = data.trees[0].children(0).to_vec();
    let must = &data.trees[0][entries[0]].shape.musts()[0];
    let mut evaluator = Evaluator::new(&mut data.trees[0]);
    let failing = (0..count).filter(|&it| !evaluator.holds(must, entries[it]).0).collect();
    (failing, evaluator.steps())
}

#[test]
fn a_long_list_is_searched_by_index_and_not_read_for_each_entry() {
    for must in [
        "/l[k = current()/next]",
        "../l[group != current()/group and current()/next = k]",
        "../l/k = next",
        "../l[k = current()/k + 1]",
        "count(../l[group = 0]) > 1 and sum(../l/group) > 0 and next <= ../l/k",
        "count(/l/k | /l/group) > next * 2",
    ] {
        let set = chained(must);
        let [(few, steps), (many, more_steps)] = [200, 2000].map(|count| evaluate(&set, count));
        assert_eq!((few, many), (vec![199], vec![1999]), "{must}");
        assert!(more_steps < 11 * steps, "{must}: {steps} and then {more_steps}");
    }
}

#[test]
fn endless_work_is_refused() {
    let set =
        chained("count(//*[count(//*[count(//*[current()/k = .]) = current()]) = current()]) >= 0");
    let faults = set.faults(&chain(100));
    assert!(
        matches!(&faults[..], [only] if only.message.contains("more than the limit")),
        "{faults:?}"
    );
}
