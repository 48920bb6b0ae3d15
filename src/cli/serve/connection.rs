//! One connection, with one request.
//!
//! The address of a page holds its whole text, and hyper takes no address of more than 64 KB. So the head of
//! the request is read here, and hyper gets it without its query:
//!
//! ```text
//!     GET /api/text?q=%D9%83… HTTP/1.1      becomes      GET /api/text HTTP/1.1
//! ```

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::TokioIo;
use tokio::io::{self, AsyncBufRead, AsyncBufReadExt, AsyncReadExt, BufReader};
use tokio::net::TcpStream;
use tokio::time::timeout;

use super::problem::Problem;
use super::{Server, routes};

/// In bytes, of the head and of the body. Chromium's longest address has as many.
pub const LARGEST_REQUEST: usize = 2 << 20;
/// What a client has for taking its answer, beyond the limits on the request.
const TIME_TO_TAKE: Duration = Duration::from_secs(30);
/// Closing a connection with unread bytes may lose the answer, so the rest of a refused request gets this long.
const TIME_TO_DRAIN: Duration = Duration::from_secs(2);
/// Stands in for a head that is refused, so that hyper writes the refusal.
const EMPTY_REQUEST: &[u8] = b"GET / HTTP/1.1\r\n\r\n";

pub async fn serve(mut stream: TcpStream, server: Arc<Server>) {
    let (reader, writer) = stream.split();
    let mut reader = BufReader::new(reader);
    let mut head = Vec::new();
    let query = match timeout(server.time_limit, read_head(&mut reader, &mut head)).await {
        // Browsers open connections that they may never use.
        _ if head.is_empty() => return,
        Ok(Err(_)) => return,
        Ok(Ok(())) if head.len() > LARGEST_REQUEST => Err(Problem::too_large()),
        Ok(Ok(())) => Ok(take_query(&mut head)),
        Err(_) => Err(Problem::too_slow_to_arrive(server.time_limit)),
    };
    let head = if query.is_ok() { &head[..] } else { EMPTY_REQUEST };
    let service = service_fn(|request| async {
        let outcome = match &query {
            Ok(query) => routes::respond(request, query, &server).await,
            Err(problem) => Err(problem.clone()),
        };
        Ok::<_, Infallible>(outcome.unwrap_or_else(Problem::into_response))
    });
    let transport = TokioIo::new(io::join(head.chain(&mut reader), writer));
    let exchange = http1::Builder::new().keep_alive(false).serve_connection(transport, service);
    // A client that has gone, or that speaks no HTTP, is nothing to report.
    timeout(server.time_limit.saturating_mul(2).saturating_add(TIME_TO_TAKE), exchange).await.ok();
    timeout(TIME_TO_DRAIN, io::copy(&mut reader, &mut io::sink())).await.ok();
}

/// Reads up to the empty line, or one byte past the limit.
async fn read_head(reader: impl AsyncBufRead + Unpin, head: &mut Vec<u8>) -> io::Result<()> {
    let mut reader = reader.take(LARGEST_REQUEST as u64 + 1);
    while !head.ends_with(b"\n\r\n") && !head.ends_with(b"\n\n") {
        if reader.read_until(b'\n', head).await? == 0 {
            break;
        }
    }
    Ok(())
}

/// Cuts the query out of the first line of `head`.
fn take_query(head: &mut Vec<u8>) -> Vec<u8> {
    let first_line = head.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let start = first_line.iter().position(|&byte| byte == b'?');
    let end = first_line.iter().rposition(|&byte| byte == b' ');
    match (start, end) {
        (Some(start), Some(end)) if start < end => head.drain(start..end).skip(1).collect(),
        _ => Vec::new(),
    }
}
