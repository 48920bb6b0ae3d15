//! Why a request gets no answer.

use std::time::Duration;

use hyper::StatusCode;
use hyper::header::{ALLOW, HeaderValue};
use serde_json::json;
use wazn::ErrorKind;

use super::connection::LARGEST_REQUEST;
use super::routes::{JSON, Response, response};
use crate::cli::messages::with_advice;

#[derive(Clone, Debug)]
pub struct Problem {
    status: StatusCode,
    message: String,
}

impl Problem {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }

    pub fn bad_request(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub fn forbidden(message: &str) -> Self {
        Self::new(StatusCode::FORBIDDEN, message)
    }

    pub fn too_large() -> Self {
        let message = format!(
            "a request may have at most {} MiB; `wazn analyze --text` reads a text of any length",
            LARGEST_REQUEST >> 20
        );
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, message)
    }

    pub fn too_slow_to_arrive(limit: Duration) -> Self {
        Self::past_time_limit(StatusCode::REQUEST_TIMEOUT, "the request did not arrive", limit)
    }

    pub fn too_slow_to_answer(limit: Duration) -> Self {
        Self::past_time_limit(StatusCode::SERVICE_UNAVAILABLE, "no answer was found", limit)
    }

    fn past_time_limit(status: StatusCode, what: &str, limit: Duration) -> Self {
        Self::new(
            status,
            format!("{what} within {} s; --max-request-seconds raises the limit", limit.as_secs_f64()),
        )
    }

    pub fn into_response(self) -> Response {
        let mut refusal = response(JSON, json!({ "error": self.message }).to_string());
        *refusal.status_mut() = self.status;
        if self.status == StatusCode::METHOD_NOT_ALLOWED {
            refusal.headers_mut().insert(ALLOW, HeaderValue::from_static("GET, HEAD, POST"));
        }
        refusal
    }
}

impl From<wazn::Error> for Problem {
    fn from(error: wazn::Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Query => StatusCode::BAD_REQUEST,
            ErrorKind::Limit => StatusCode::UNPROCESSABLE_ENTITY,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self::new(status, error.diagnostics().iter().map(with_advice).collect::<Vec<_>>().join("\n"))
    }
}
