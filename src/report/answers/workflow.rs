//! The remark, in answers on liveness, that a workflow net terminates by design.

use crate::net::Net;
use crate::report::wording::names::Names;
use crate::report::wording::page::Page;

/// A sentence after the verdict, if the net is a workflow net.
pub(super) fn remark(page: &mut Page, net: &Net) {
    if let Some((source, sink)) = net.workflow_ends() {
        let (source, sink) = (net.place(source), net.place(sink));
        page.line(format!(
            "This is a workflow net, from {source} to {sink}: it ends by design. \
             To ask whether it can always start over, add a transition from {sink} to {source}."
        ));
    }
}
