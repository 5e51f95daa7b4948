"""How the service checks the certificates of those it calls: webhook receivers and the broker."""

import ssl

# Python 3.13 turns this on. It refuses an authority with no key usage, as `openssl req -x509` makes them.
WAIVED_CHECK = ssl.VERIFY_X509_STRICT


def client_context() -> ssl.SSLContext:
    """Trusts the system's authorities, among them a factory's own, or those in SSL_CERT_FILE."""
    context = ssl.create_default_context()
    context.verify_flags &= ~WAIVED_CHECK
    return context


def tls_failure(error: BaseException | None) -> str | None:
    """Why a handshake failed, if one is behind this error. The words are OpenSSL's, and hold no secret."""
    while error is not None:
        if isinstance(error, ssl.SSLCertVerificationError):
            return f"certificate was not accepted: {error.verify_message.rstrip('.')}"
        if isinstance(error, ssl.SSLError) and error.reason:
            return f"TLS failed: {error.reason.replace('_', ' ').lower()}"
        error = error.__cause__ or error.__context__
    return None
