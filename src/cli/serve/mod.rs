//! `wazn serve`: a page and its JSON interface, which `docs/serve.md` describes.
//!
//! One thread handles all connections, and hands each question to a worker. Another [watches](watch) the
//! grammar's files, and starts a compilation whenever they change.

mod answers;
mod assets;
mod connection;
mod edition;
mod guard;
mod parameters;
mod problem;
mod routes;
mod watch;
mod workers;

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::Duration;

use self::edition::Editions;
use self::workers::Workers;
use super::arguments::Serve;
use super::destination::Stdout;
use super::messages::say;
use super::{Failure, Result};

/// A port that stays the same keeps bookmarks working.
const USUAL_PORT: u16 = 8437;

/// What all requests share.
struct Server {
    editions: Arc<Editions>,
    workers: Workers,
    time_limit: Duration,
}

pub fn run(arguments: &Serve) -> Result {
    let editions = Arc::new(Editions::new(&arguments.source));
    watch::refuse_unreadable(&editions)?;
    let listener = listen(arguments.port)?;
    let address = format!("http://{}/", listener.local_addr()?);
    let mut out = Stdout::default();
    writeln!(out, "{address}")?;
    out.flush()?;
    say("The page is served until you press Ctrl-C.");
    watch::start(Arc::clone(&editions));
    if !arguments.no_open
        && let Err(cause) = open::that_detached(&address)
    {
        say(format!("note: no browser could be opened ({cause}); go to the address above"));
    }
    let server = Server { editions, workers: Workers::new(), time_limit: arguments.max_request_seconds };
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    let outcome = runtime.and_then(|runtime| runtime.block_on(accept_all(listener, Arc::new(server))));
    outcome.map_err(|cause| Failure::Input(format!("cannot serve {address}: {cause}")))
}

fn listen(port: Option<u16>) -> Result<TcpListener> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let bound = match port {
        Some(port) => bind(port),
        None => bind(USUAL_PORT).or_else(|_| bind(0)),
    };
    bound.map_err(|cause| {
        let port = port.unwrap_or(USUAL_PORT);
        Failure::Input(format!("cannot listen on port {port}: {cause}; --port 0 takes a free one"))
    })
}

async fn accept_all<Never>(listener: TcpListener, server: Arc<Server>) -> io::Result<Never> {
    listener.set_nonblocking(true)?;
    let listener = tokio::net::TcpListener::from_std(listener)?;
    loop {
        match listener.accept().await {
            Ok((stream, _)) => drop(tokio::spawn(connection::serve(stream, Arc::clone(&server)))),
            // There may be too many open files, until some connections have ended.
            Err(_) => tokio::time::sleep(Duration::from_millis(100)).await,
        }
    }
}
