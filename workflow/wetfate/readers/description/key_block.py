"""The base of every block of keys in a description."""

from typing import Any

from pydantic import BaseModel, ConfigDict, model_validator

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.formatting import listed


class KeyBlock(BaseModel):
    """A block of keys. A key left empty counts as not given."""

    # Built at once, each block's validator would be built again within every block around it.
    model_config = ConfigDict(
        extra="forbid", frozen=True, coerce_numbers_to_str=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, content: Any) -> Any:
        content = {} if content is None else content
        if not isinstance(content, dict):
            name, colon, value = str(content).partition(":")
            if colon and name in cls.model_fields:
                raise InputError(f"a space must follow the colon. Write {name}: {value}")
            keys = ", ".join(cls.model_fields)
            raise InputError(f"found '{content}' where there should be keys from: {keys}.")
        for key in content:
            if key not in cls.model_fields:
                raise InputError(f"unknown key '{key}'. {did_you_mean(str(key), cls.model_fields)}")
        return {key: value for key, value in content.items() if value is not None}

    def require_one_of(self, *keys: str) -> None:
        """Raise an InputError unless exactly one of these keys is given."""
        if len(self.model_fields_set & set(keys)) != 1:
            raise InputError("give exactly one of " + listed([f"'{key}'" for key in keys]) + ".")


def as_list(given: Any) -> Any:
    """The list of a key that takes one item or several."""
    return given if isinstance(given, list | tuple) else [given]
