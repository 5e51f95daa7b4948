"""Reading CEDA_BROKER_URL. Left to itself, kombu crashes on most parameters and checks no certificate."""

import re
import ssl
from dataclasses import dataclass, field
from typing import Annotated, Literal, Self
from urllib.parse import parse_qsl, urlencode

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, NonNegativeInt, ValidationError

from app.tls import WAIVED_CHECK

_REDIS_URL = r"rediss?://([^/?#]*@)?([\w.-]+|\[[0-9a-fA-F:]+\])(:\d{1,5})?(/\d*)?"
_Seconds = Annotated[float, Field(gt=0, allow_inf_nan=False)]
_Requirement = Annotated[
    Literal["required", "optional", "none"], BeforeValidator(lambda text: text.lower().removeprefix("cert_"))
]


class _Parameters(BaseModel):
    """Named as redis-py names them."""

    model_config = ConfigDict(extra="forbid")

    socket_timeout: _Seconds = 2
    socket_connect_timeout: _Seconds = 2
    socket_keepalive: bool = True
    retry_on_timeout: bool | None = None
    health_check_interval: NonNegativeInt | None = None
    client_name: str | None = None

    ssl_cert_reqs: _Requirement = "required"
    ssl_check_hostname: bool = True
    ssl_ca_certs: str | None = None
    ssl_ca_path: str | None = None
    ssl_ca_data: str | None = None
    ssl_certfile: str | None = None
    ssl_keyfile: str | None = None
    ssl_password: str | None = None
    ssl_ciphers: str | None = None


# What kombu reads rightly from a URL by itself.
_LEFT_TO_KOMBU = ("userid", "password", "virtual_host", "credential_provider")


@dataclass(frozen=True)
class BrokerAddress:
    """A URL taken apart into the three settings that Celery has for it."""

    url: str = field(repr=False)
    transport_options: dict[str, object]
    tls_options: dict[str, object] | None = field(repr=False)

    @classmethod
    def parse(cls, text: str) -> Self:
        """Raises `ValueError`, with nothing of the text in it."""
        url, _, query = text.partition("?")
        if not re.fullmatch(_REDIS_URL, url):
            raise ValueError(
                "must look like redis://:PASSWORD@HOST:6379/0, with the password percent-encoded"
            )
        given = dict(parse_qsl(query))
        kept = {name: given.pop(name) for name in _LEFT_TO_KOMBU if name in given}
        options = _read_parameters(given).model_dump(exclude_none=True)
        tls = {name: options.pop(name) for name in list(options) if name.startswith("ssl_")}
        tls["ssl_cert_reqs"] = ssl.VerifyMode[f"CERT_{tls['ssl_cert_reqs'].upper()}"]
        tls["ssl_check_hostname"] &= tls["ssl_cert_reqs"] != ssl.CERT_NONE
        tls["ssl_exclude_verify_flags"] = [WAIVED_CHECK]
        uses_tls = url.startswith("rediss:") or not tls.keys().isdisjoint(given)
        url = url.replace(";", "%3B")  # To Celery, a semicolon begins another URL.
        return cls(f"{url}?{urlencode(kept)}" if kept else url, options, tls if uses_tls else None)


def _read_parameters(given: dict[str, str]) -> _Parameters:
    try:
        return _Parameters.model_validate(given)
    except ValidationError as error:
        fault = error.errors()[0]
    if fault["type"] == "extra_forbidden":
        raise ValueError(f"its parameters may be {', '.join(_Parameters.model_fields)}")
    raise ValueError(f"{fault['loc'][0]}: {fault['msg']}")
