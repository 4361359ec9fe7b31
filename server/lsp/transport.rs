//! Carries messages between stdio and the service.
//!
//! The transport of tower-lsp-server stops at the first malformed message, ends with a handler
//! that panics, and lets a cancellation queue behind the requests that it is meant for.

use std::io;
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;

use futures::{FutureExt, SinkExt, StreamExt};
use serde::Serialize;
use serde_json::{Value, json};
use tokio::sync::mpsc;
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};
use tower_lsp_server::{ClientSocket, LspService};
use tower_service::Service;

use super::backend::Backend;
use super::uris::LaxUris;
use super::{abilities, capabilities, framing};

enum Incoming {
    Request(Request),
    Response(Response),
    /// With the answer to it.
    Malformed(Response),
}

/// The exit status is 0 only after a `shutdown` request, as the specification says.
pub async fn run(mut service: LspService<Backend>, socket: ClientSocket) -> io::Result<ExitCode> {
    let mut input = read_stdin()?;
    let (mut to_client, mut from_client) = socket.split();
    let (finish, mut finished) = mpsc::unbounded_channel();
    let mut uris = LaxUris::default();
    let mut status = ExitCode::FAILURE;
    loop {
        let message = tokio::select! {
            biased;
            Some(request) = to_client.next() => {
                send(&without_null_params(request), &uris)?;
                continue;
            }
            Some(response) = finished.recv() => {
                send(&response, &uris)?;
                continue;
            }
            message = input.recv() => message,
        };
        let Some(message) = message else { return Ok(status) };
        match classify(message.map(|message| tolerate(uris.make_strict(message)))) {
            Incoming::Malformed(answer) => send(&answer, &uris)?,
            Incoming::Response(response) => from_client.send(response).await.unwrap_or_default(),
            Incoming::Request(request) if request.method() == "exit" => return Ok(status),
            Incoming::Request(request) => {
                let method = request.method().to_owned();
                let mut answer = Box::pin(answer(&mut service, request));
                // The first poll applies a change or takes a snapshot, so both happen in order.
                match (&mut answer).now_or_never() {
                    Some(None) => {}
                    Some(Some(response)) => {
                        let (id, mut outcome) = response.into_parts();
                        match (method.as_str(), &mut outcome) {
                            ("initialize", Ok(result)) => capabilities::complete(result),
                            ("shutdown", Ok(_)) => status = ExitCode::SUCCESS,
                            _ => {}
                        }
                        send(&Response::from_parts(id, outcome), &uris)?;
                    }
                    None => {
                        let finish = finish.clone();
                        tokio::spawn(async move { answer.await.map(|it| finish.send(it).is_ok()) });
                    }
                }
            }
        }
    }
}

/// Reads on a thread of its own, so that a client which is busy writing never blocks.
fn read_stdin() -> io::Result<mpsc::UnboundedReceiver<Result<Value, String>>> {
    let (sender, receiver) = mpsc::unbounded_channel();
    std::thread::Builder::new().name("stdin".to_owned()).spawn(move || {
        let mut stdin = io::stdin().lock();
        std::iter::from_fn(|| framing::read(&mut stdin)).try_for_each(|it| sender.send(it))
    })?;
    Ok(receiver)
}

fn send(message: &impl Serialize, uris: &LaxUris) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    match uris.restore(message) {
        Some(restored) => framing::write(&mut stdout, &restored),
        None => framing::write(&mut stdout, message),
    }
}

/// JSON-RPC allows `params` to be absent, but not null.
fn without_null_params(request: Request) -> Request {
    match (request.params(), request.id()) {
        (Some(Value::Null), Some(id)) => {
            Request::build(request.method().to_owned()).id(id.clone()).finish()
        }
        _ => request,
    }
}

/// Mends what the protocol types would refuse, though its meaning is clear.
fn tolerate(mut message: Value) -> Value {
    match message["method"].as_str() {
        Some("initialize") => abilities::keep_untyped(&mut message["params"]),
        Some("shutdown") => drop(message.as_object_mut().map(|it| it.remove("params"))),
        Some("initialized") => message["params"] = json!({}),
        _ => {}
    }
    message
}

fn classify(message: Result<Value, String>) -> Incoming {
    let malformed = |id, error: Error, reason: String| {
        tracing::warn!("{reason}");
        Incoming::Malformed(Response::from_error(id, Error { message: reason.into(), ..error }))
    };
    let message = match message {
        Ok(message) => message,
        Err(reason) => return malformed(Id::Null, Error::parse_error(), reason),
    };
    let id = serde_json::from_value(message["id"].clone()).unwrap_or(Id::Null);
    let parsed = if message.get("method").is_some() {
        serde_json::from_value(message).map(Incoming::Request)
    } else {
        serde_json::from_value(message).map(Incoming::Response)
    };
    parsed.unwrap_or_else(|error| {
        malformed(id, Error::invalid_request(), format!("the message is not JSON-RPC: {error}"))
    })
}

/// Every request gets a response, whatever happens to its handler.
fn answer(
    service: &mut LspService<Backend>,
    request: Request,
) -> impl Future<Output = Option<Response>> + use<> {
    let id = request.id().cloned();
    tracing::debug!(method = request.method(), ?id);
    AssertUnwindSafe(service.call(request)).catch_unwind().map(|outcome| {
        let error = match outcome {
            Ok(Ok(Some(response))) => return Some(response),
            Ok(_) => Error::method_not_found(),
            Err(_) => Error::internal_error(),
        };
        Some(Response::from_error(id?, error))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    async fn ask(service: &mut LspService<Backend>, method: &'static str, params: Value) -> Value {
        let request = Request::build(method).id(method.to_owned()).params(params).finish();
        json!(answer(service, request).await)
    }

    #[tokio::test]
    async fn a_panic_fails_its_own_request_only() {
        async fn fail(_: &Backend, _: Value) -> crate::lsp::Result<()> {
            panic!("a fault in a handler")
        }
        let (mut service, _socket) =
            super::super::backend::service().custom_method("fail", fail).finish();
        ask(&mut service, "initialize", json!({ "capabilities": {} })).await;
        assert_eq!(ask(&mut service, "fail", json!({})).await["error"]["code"], -32603);
        let next = ask(&mut service, "workspace/symbol", json!({ "query": "" })).await;
        assert_eq!(next["result"], json!([]));
    }
}
