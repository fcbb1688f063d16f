"""The very files that demivox fetches: a revision of each model, and each file's size and SHA-256."""

from typing import NamedTuple


class PublishedFile(NamedTuple):
    name: str
    size: int
    sha256: str


class Published(NamedTuple):
    revision: str
    files: tuple[PublishedFile, ...]


WEIGHTS = "model.safetensors"
_CONFIG, _RULES = "config.json", "generation_config.json"
_TOKENS = PublishedFile("tokenizer.json", 2480466, "27fc476bfe7f17299480be2273fc0608e4d5a99aba2ab5dec5374b4482d1a566")
PUBLISHED = {
    "tiny": Published(
        "169d4a4341b33bc18d8881c4b69c2e104e1cc0af",
        (
            PublishedFile(_CONFIG, 1983, "ffdccec4f3211f4c63310f2b7098f309fe70f3952cedc5e4d11e43f5b2379b98"),
            PublishedFile(_RULES, 3747, "a5d5325911f16e74001a72fa13d6e208eee51548f994646de1f4b4cc8b35b512"),
            _TOKENS,
            PublishedFile(WEIGHTS, 151061672, "7ebd0e69e78190ffe1438491fa05cc1f5c1aa3a4c4db3bc1723adbb551ea2395"),
        ),
    ),
    "base": Published(
        "e37978b90ca9030d5170a5c07aadb050351a65bb",
        (
            PublishedFile(_CONFIG, 1983, "a153c53883a6799b6f056b4a8d1a515c9926d03994682ba88a7616618d7da0c1"),
            PublishedFile(_RULES, 3807, "444b3f636d2fff89dd9ecf549e2a085b61f7ff0fa0246d4628bac6a3b8cc9ba4"),
            _TOKENS,
            PublishedFile(WEIGHTS, 290403936, "07cadb9f25677c8d50df603e66a98fbd842cce45047139baeb16e6219a1e807b"),
        ),
    ),
    "small": Published(
        "973afd24965f72e36ca33b3055d56a652f456b4d",
        (
            PublishedFile(_CONFIG, 1967, "e6a2b489da1b5aed65a8eb8d1e7466fa867ad5643a8bc138ba708bd56b2875c4"),
            PublishedFile(_RULES, 3868, "71565b8ef50d0bf7a1193ed4bbed195b94e70c18894d81bba2f1233dcec3ab53"),
            _TOKENS,
            PublishedFile(WEIGHTS, 966995080, "1d7734884874f1a1513ed9aa760a4f8e97aaa02fd6d93a3a85d27b2ae9ca596b"),
        ),
    ),
}
