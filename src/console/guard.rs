//! Who is let in.
//!
//! On loopback there is no login, so the danger is a web page in the operator's browser. Its requests
//! carry a foreign `Origin`, or, if it has pointed its own name at this machine, a foreign `Host`.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Redirect, Response};

use super::routes::failure;

/// The start of the cookie's name. Cookies know no ports, so the rest tells consoles on one host apart.
const COOKIE: &str = "lockmaster_token";
/// The page sends this header. A browser lets no other site send it without our consent, which we never give.
const FROM_PAGE: &str = "x-lockmaster-page";
const HEADERS: [(header::HeaderName, &str); 4] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::CACHE_CONTROL, "no-store"),
    (header::REFERRER_POLICY, "same-origin"),
];

pub(super) struct Guard {
    pub token: Option<String>,
}

pub(super) async fn admit(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    let mut response = match guard.answer_for(&request) {
        Some(response) => response,
        None => next.run(request).await,
    };
    response.headers_mut().extend(HEADERS.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}

impl Guard {
    /// The response to a request that goes no further.
    fn answer_for(&self, request: &Request) -> Option<Response> {
        let values = |name: &str| {
            request.headers().get_all(name).into_iter().map(|value| value.to_str().unwrap_or("?"))
        };
        let host = values("host").next().unwrap_or("");
        if self.token.is_none() && !is_loopback(host) {
            return Some(failure(
                StatusCode::FORBIDDEN,
                "the `Host` is not this machine's loopback address; open the address that the server printed",
            ));
        }
        // A proxy may have replaced the `Host`. A site that points its own name at that proxy passes for our
        // page, so only a token or a loopback `Origin` makes this safe.
        let is_from_page = values(FROM_PAGE).next().is_some() || values("sec-fetch-site").eq(["same-origin"]);
        let is_ours = |origin: &str| {
            let site = origin.strip_prefix("http://").or(origin.strip_prefix("https://"));
            site.is_some_and(|site| {
                site == host || (is_from_page && (self.token.is_some() || is_loopback(site)))
            })
        };
        if !values("origin").all(is_ours) {
            let refusal = "requests from another site's `Origin` are refused; behind a proxy, start the console with a token";
            return Some(failure(StatusCode::FORBIDDEN, refusal));
        }

        let token = self.token.as_deref()?;
        let in_query = request
            .uri()
            .query()
            .and_then(|query| query.strip_prefix("token="))
            .filter(|_| request.uri().path() == "/");
        if in_query.is_some_and(|shown| is_same(shown, token)) {
            // The cookie takes the token out of the address bar.
            let own = BuildHasherDefault::<DefaultHasher>::new().hash_one(token) as u32;
            let cookie =
                format!("{COOKIE}_{own:08x}={token}; HttpOnly; SameSite=Lax; Path=/; Max-Age=31536000");
            return Some(([(header::SET_COOKIE, cookie)], Redirect::to("./")).into_response());
        }
        let bearers = values("authorization")
            .filter_map(|value| {
                value.split_once(' ').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
            })
            .map(|(_, shown)| shown.trim());
        let cookies = values("cookie")
            .flat_map(|value| value.split(';'))
            .filter_map(|cookie| Some(cookie.trim().strip_prefix(COOKIE)?.split_once('=')?.1));
        let refusal = "the token is missing or wrong; open /?token=TOKEN once in a browser that keeps this site's cookies, or send `Authorization: Bearer TOKEN`";
        (!bearers.chain(cookies).any(|shown| is_same(shown, token)))
            .then(|| failure(StatusCode::UNAUTHORIZED, refusal))
    }
}

fn is_loopback(host: &str) -> bool {
    host.parse::<Authority>().is_ok_and(|it| {
        let name = it.host().trim_matches(['[', ']']);
        !host.contains('@')
            && (name.eq_ignore_ascii_case("localhost")
                || name.parse::<IpAddr>().is_ok_and(|ip| ip.is_loopback()))
    })
}

/// Takes as long for a near miss as for a far one.
fn is_same(one: &str, other: &str) -> bool {
    one.len() == other.len()
        && std::hint::black_box(one.bytes().zip(other.bytes()).fold(0, |bits, (a, b)| bits | (a ^ b))) == 0
}
