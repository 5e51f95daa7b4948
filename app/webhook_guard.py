"""Where webhooks may go: only to what CEDA_WEBHOOK_ALLOW lists."""

import re
import socket
from collections.abc import Callable, Iterable
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network

import httpx

Address = IPv4Address | IPv6Address
Resolver = Callable[[str, int], Iterable[str]]

_HOST_NAME = re.compile(r"([a-z0-9_-]{1,63}\.)*[a-z_][a-z0-9_-]{0,62}")
_DEFAULT_PORTS = {"http": 80, "https": 443}


class WebhookRefusedError(Exception):
    """The URL is not one that webhooks may go to. The message holds no more of it than the host."""

    def __init__(self, detail: str, code: str = "webhook_not_allowed") -> None:
        super().__init__(detail)
        self.code = code


def system_resolver(host: str, port: int) -> list[str]:
    return [str(found[4][0]) for found in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)]


class WebhookGuard:
    """Holds URLs against a list of networks, addresses, host names and `*.domain` patterns.

    An address is allowed if a listed network holds it. A listed name is also trusted wherever it
    points, except at this machine or at a link-local address, which a changed DNS record must not open.
    """

    def __init__(self, allowed: Iterable[str], resolver: Resolver = system_resolver) -> None:
        self._resolver = resolver
        self._networks: list[IPv4Network | IPv6Network] = []
        self._names: set[str] = set()
        for entry in allowed:
            try:
                self._networks.append(ip_network(entry.strip("[]"), strict=False))
            except ValueError:
                self._names.add(_listed_name(entry))

    def check(self, url: str) -> None:
        """Refuse a URL at submit. A listed name need not resolve yet: its receiver may be starting."""
        host, port = host_and_port(url)
        if self._lists_name(host):
            return
        try:
            self.addresses(host, port)
        except OSError:
            raise WebhookRefusedError(f"{host} is not in CEDA_WEBHOOK_ALLOW and does not resolve.") from None

    def addresses(self, host: str, port: int) -> list[str]:
        """The allowed addresses of a host. Connect to these and do not resolve the name again.

        Raises `OSError` if the name does not resolve, which may pass.
        """
        listed = self._lists_name(host)
        refusal = f"Webhooks may not go to {host}: list its name or network in CEDA_WEBHOOK_ALLOW."
        if not listed and not self._networks:
            raise WebhookRefusedError(refusal)
        found = self._resolve(host, port)
        allowed = [each for each in found if self._holds(each) or (listed and _name_may_reach(host, each))]
        if allowed:
            return [str(address) for address in dict.fromkeys(allowed)]
        if listed:
            refusal = f"{host} points at a local address, which CEDA_WEBHOOK_ALLOW must list by number."
        raise WebhookRefusedError(refusal)

    def _resolve(self, host: str, port: int) -> list[Address]:
        try:
            return [_address(host)]
        except ValueError:
            return [_address(found) for found in self._resolver(host, port)]

    def _holds(self, address: Address) -> bool:
        return any(address in network for network in self._networks)

    def _lists_name(self, host: str) -> bool:
        name = host.lower().removesuffix(".")
        if not _HOST_NAME.fullmatch(name):
            return False
        patterns = {"*" + name[dot.start() :] for dot in re.finditer(r"\.", name)}
        return not self._names.isdisjoint({name, *patterns})


def host_and_port(url: str) -> tuple[str, int]:
    """Where a URL leads, as read by the HTTP client that will call it."""
    try:
        parsed = httpx.URL(url)
        host = parsed.raw_host.decode("ascii")
        host.encode("idna")  # What the resolver will do first; it fails on an empty or overlong label.
    except (httpx.InvalidURL, ValueError):
        raise WebhookRefusedError("This is not a valid URL.", "invalid_url") from None
    if parsed.scheme not in _DEFAULT_PORTS or not host:
        raise WebhookRefusedError("The URL must start with http:// or https:// and a host.", "invalid_url")
    port = _DEFAULT_PORTS[parsed.scheme] if parsed.port is None else parsed.port
    if not 0 < port < 2**16:
        raise WebhookRefusedError("The URL's port must be between 1 and 65535.", "invalid_url")
    return host, port


def receiver_of(url: str) -> str:
    """The part of a URL that may be shown: scheme, host and port, as written.

    It cuts where the HTTP client does, and unlike a parser it cannot fail, since a solve's end depends on it.
    """
    scheme, _, rest = url.partition("://")
    authority = re.split(r"[/?#]", rest, maxsplit=1)[0]
    return f"{scheme}://{authority.rpartition('@')[2]}".lower()


def _listed_name(entry: str) -> str:
    name = entry.lower().removesuffix(".")
    if not _HOST_NAME.fullmatch(name.removeprefix("*.")):
        raise ValueError(
            "CEDA_WEBHOOK_ALLOW takes host names and networks with no scheme, port or path, "
            "such as mes.example.com, *.example.com or 10.1.0.0/16."
        )
    return name


def _address(text: str) -> Address:
    address = ip_address(text)
    # ::ffff:a.b.c.d reaches a.b.c.d, so it is judged as that.
    return (isinstance(address, IPv6Address) and address.ipv4_mapped) or address


def _name_may_reach(host: str, address: Address) -> bool:
    if address.is_loopback:
        return host.lower().removesuffix(".").rpartition(".")[2] == "localhost"
    return not (address.is_link_local or address.is_multicast or address.is_unspecified)
