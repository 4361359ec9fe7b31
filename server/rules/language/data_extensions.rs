//! The rules that the standard data extensions set for their own use.

use super::helpers::schema_path;
use crate::rules::{Category, Check, Context, Rule};
use crate::schema::{DataExtension, Decl, Node, NodeKind};
use crate::syntax::argument::name::is_identifier;
use crate::syntax::{Keyword, YangVersion};
use crate::workspace::Severity;

pub static INVALID_DATA_EXTENSION: Rule = Rule {
    code: "invalid-data-extension",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A standard extension is used against its definition",
    explanation: "`sx:structure`, `sx:augment-structure` (RFC 8791) and `md:annotation` (RFC 7952) stand at the top \
        level. `rc:yang-data` (RFC 8040) yields one container. A container or list of a YANG 1.1 module has at most \
        one `yangmnt:mount-point` (RFC 8528). Where a definition says that a misplaced use is ignored, as for \
        `rc:yang-data` and the NACM extensions (RFC 8341), that is a warning.",
    checks: &[
        Check::Statements(&[Keyword::Prefixed], placement),
        Check::Nodes(&[NodeKind::Structure], template_content),
    ],
};

fn placement<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    use DataExtension::*;
    let (Some(extension), Some(parent)) = (statement.data_extension(), statement.parent()) else {
        return;
    };
    if statement.is_inside_opaque() {
        return;
    }
    let holder = parent.keyword();
    let is_amended = matches!(holder, Keyword::Refine | Keyword::Deviate);
    let fault = match extension {
        YangData | Structure | AugmentStructure | Annotation if !statement.is_top_level() => {
            "belongs at the top level of a module"
        }
        MountPoint if !matches!(holder, Keyword::Container | Keyword::List) && !is_amended => {
            "belongs in a container or list"
        }
        MountPoint if statement.unit().yang_version() == YangVersion::V1 => {
            "needs `yang-version 1.1`"
        }
        MountPoint
            if parent.children().find(|it| it.data_extension() == Some(MountPoint))
                != Some(statement) =>
        {
            "may appear only once in a node"
        }
        DefaultDeny
            if !(holder.defines_schema_node()
                || holder.is_data_definition()
                || holder == Keyword::Augment
                || is_amended) =>
        {
            "has no effect outside a data definition, rpc or notification"
        }
        _ => return argument(context, statement, extension),
    };
    let message = format!("`{}` {fault}", statement.keyword_text());
    context
        .report_keyword(statement, message)
        .warning_if(matches!(extension, YangData | DefaultDeny));
}

fn argument<'a>(context: &mut Context<'a>, statement: Decl<'a>, extension: DataExtension) {
    use DataExtension::*;
    match extension {
        _ if !statement.has_arg() || statement.is_damaged() => {}
        AugmentStructure => {
            if let Err(error) = schema_path(statement.arg(), 0, true) {
                context.report_inside(statement, error);
            }
        }
        Structure | Annotation | MountPoint if !is_identifier(statement.arg()) => {
            context
                .report_argument(statement, format!("\"{}\" is not an identifier", statement.arg()))
                .warning_if(extension == MountPoint);
        }
        _ => {}
    }
}

/// One container, or a choice whose every case is that.
fn is_one_container(parent: Node) -> bool {
    let mut children = parent.children();
    match (children.next(), children.next()) {
        _ if parent.is_open() => true,
        (Some(choice), None) if choice.kind() == NodeKind::Choice => {
            choice.children().all(is_one_container)
        }
        (Some(only), None) => only.kind() == NodeKind::Container,
        _ => false,
    }
}

fn template_content<'a>(context: &mut Context<'a>, node: Node<'a>) {
    if let Some(statement) = node.decl().filter(|it| {
        it.data_extension() == Some(DataExtension::YangData) && !is_one_container(node)
    }) {
        context.report_argument(
            statement,
            format!("`{}` has to yield exactly one container", statement.keyword_text()),
        );
    }
}
