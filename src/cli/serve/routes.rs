//! From a request to its response.

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::{Method, Request, StatusCode};
use tokio::time::timeout;

use super::answers::{self, Answerer, Question};
use super::connection::LARGEST_REQUEST;
use super::parameters::Parameters;
use super::problem::Problem;
use super::{Server, assets, guard};

pub type Response = hyper::Response<Full<Bytes>>;

pub const JSON: &str = "application/json; charset=utf-8";

/// The page runs its own scripts alone, and reaches no other host.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; \
    form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

const COMMON_HEADERS: [(HeaderName, &str); 4] = [
    (header::CONTENT_SECURITY_POLICY, POLICY),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    // The address can hold a whole text.
    (header::REFERRER_POLICY, "no-referrer"),
    (header::CACHE_CONTROL, "no-store"),
];

pub fn response(media_type: &'static str, body: impl Into<Bytes>) -> Response {
    let mut response = Response::new(Full::new(body.into()));
    for (name, value) in COMMON_HEADERS.into_iter().chain([(header::CONTENT_TYPE, media_type)]) {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

/// `query` is that of the address, which the `request` lacks.
pub async fn respond(request: Request<Incoming>, query: &[u8], server: &Server) -> Result<Response, Problem> {
    let (head, body) = request.into_parts();
    guard::refuse_foreign_names(&head.headers)?;
    if ![Method::GET, Method::HEAD, Method::POST].contains(&head.method) {
        return Err(Problem::new(StatusCode::METHOD_NOT_ALLOWED, "only GET and POST are answered"));
    }
    if let Some(asset) = assets::at(head.uri.path()) {
        return Ok(response(asset.media_type, asset.content));
    }
    let Some(endpoint) = head.uri.path().strip_prefix("/api/").and_then(answers::endpoint) else {
        let message = format!("nothing is here; the page is at /, and under /api/ are {}", answers::names());
        return Err(Problem::new(StatusCode::NOT_FOUND, message));
    };
    guard::refuse_other_sites(&head.headers)?;
    let limit = server.time_limit;
    let form = timeout(limit, read_body(body)).await.map_err(|_| Problem::too_slow_to_arrive(limit))??;
    let parameters = Parameters::read(&[query, &form], endpoint.parameters)?;
    let answered = timeout(limit, answer(endpoint.answerer, parameters, server)).await;
    Ok(response(JSON, answered.map_err(|_| Problem::too_slow_to_answer(limit))??))
}

async fn read_body(body: Incoming) -> Result<Bytes, Problem> {
    match Limited::new(body, LARGEST_REQUEST).collect().await {
        Ok(whole) => Ok(whole.to_bytes()),
        Err(cause) if cause.is::<LengthLimitError>() => Err(Problem::too_large()),
        Err(cause) => Err(Problem::bad_request(format!("the body cannot be read: {cause}"))),
    }
}

async fn answer(answerer: Answerer, parameters: Parameters, server: &Server) -> Result<String, Problem> {
    match answerer {
        Answerer::AtOnce(answer) => Ok(answer(&server.editions).to_string()),
        Answerer::OnAWorker(answer) => {
            let edition = server.editions.last_good().await?;
            let guesses = parameters.flag("guess")?;
            let job = move |interrupt| {
                let question = Question::new(&edition.machine, parameters, guesses, interrupt);
                Ok(answer(&question)?.to_string())
            };
            server.workers.run(job).await
        }
    }
}
