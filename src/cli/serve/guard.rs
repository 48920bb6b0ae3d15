//! Keeping other sites out. Any page in the user's browser can send requests to a port on loopback.

use hyper::HeaderMap;
use hyper::header::{HOST, ORIGIN};

use super::problem::Problem;

const LOOPBACK_NAMES: [&str; 3] = ["127.0.0.1", "localhost", "[::1]"];

/// A foreign `Host` is a site that has pointed its own name at loopback. Any port passes, for the sake of tunnels.
pub fn refuse_foreign_names(headers: &HeaderMap) -> Result<(), Problem> {
    let hosts: Vec<_> = headers.get_all(HOST).iter().map(|host| host.to_str().unwrap_or_default()).collect();
    let host = match hosts[..] {
        [host] if is_loopback(host) => host,
        _ => return Err(Problem::forbidden("the Host must be 127.0.0.1 or localhost")),
    };
    let own = format!("http://{host}");
    if headers.get_all(ORIGIN).iter().any(|origin| !origin.as_bytes().eq_ignore_ascii_case(own.as_bytes())) {
        return Err(Problem::forbidden("the Origin must be this server's own"));
    }
    Ok(())
}

/// An image or a script of another site sends no `Origin`. That site may link to the page, but not set us to work.
pub fn refuse_other_sites(headers: &HeaderMap) -> Result<(), Problem> {
    match headers.get("sec-fetch-site") {
        Some(site) if site != "same-origin" && site != "none" => {
            Err(Problem::forbidden("no other site may use this interface"))
        }
        _ => Ok(()),
    }
}

fn is_loopback(host: &str) -> bool {
    let name = match host.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => host,
    };
    LOOPBACK_NAMES.iter().any(|known| name.eq_ignore_ascii_case(known))
}
