"""Turns Whisper's published weights into CTranslate2's, in 8 bits. Its own converter would need PyTorch."""

import json
import shutil
from pathlib import Path
from typing import Any

import numpy as np
from ctranslate2.specs import WhisperSpec
from safetensors.numpy import load_file

from app.dictation.models import MARK, VERSION
from app.dictation.tokens import Tokens
from engine.errors import DemivoxError

Weights = dict[str, np.ndarray]


def convert(source: Path, target: Path) -> None:
    shape, rules = (json.loads((source / name).read_bytes()) for name in ("config.json", "generation_config.json"))
    stored = load_file(source / "model.safetensors")
    weights = {name.removeprefix("model."): stored.pop(name).astype(np.float32, copy=False) for name in list(stored)}
    spec = WhisperSpec(
        *(shape[f"{side}_{size}"] for side in ("encoder", "decoder") for size in ("layers", "attention_heads"))
    )
    for name in ("conv1", "conv2"):
        _linear(getattr(spec.encoder, name), weights, f"encoder.{name}")
    for side in ("encoder", "decoder"):
        stack = getattr(spec, side)
        stack.position_encodings.encodings = weights[f"{side}.embed_positions.weight"]
        _norm(stack.layer_norm, weights, f"{side}.layer_norm")
        for number, layer in enumerate(stack.layer):
            _layer(layer, weights, f"{side}.layers.{number}")
    spec.decoder.embeddings.weight = spec.decoder.projection.weight = weights["decoder.embed_tokens.weight"]
    names = Tokens(source).names
    spec.register_vocabulary([names.get(at, f"<|unused {at}|>") for at in range(shape["vocab_size"])])
    spec.config.suppress_ids, spec.config.suppress_ids_begin = rules["suppress_tokens"], rules["begin_suppress_tokens"]
    spec.config.lang_ids = sorted(rules.get("lang_to_id", {}).values())
    spec.validate()
    spec.optimize(quantization="int8")
    unfinished = target.with_name(f"{target.name}.unfinished")
    try:
        unfinished.mkdir(parents=True, exist_ok=True)
        spec.save(str(unfinished))
        shutil.copyfile(source / "tokenizer.json", unfinished / "tokenizer.json")
        (unfinished / MARK).write_text(json.dumps({"version": VERSION}))
    except OSError as error:
        shutil.rmtree(unfinished, ignore_errors=True)
        raise DemivoxError(f"{target}: cannot be written: {error.strerror or error}. The download is kept.") from error
    shutil.rmtree(target, ignore_errors=True)  # only ever one that lacks a file
    unfinished.rename(target)


def _layer(layer: Any, weights: Weights, name: str) -> None:
    """Queries, keys and values are one matrix, but for those that read the encoder."""
    _norm(layer.self_attention.layer_norm, weights, f"{name}.self_attn_layer_norm")
    for linear, parts in zip(layer.self_attention.linear, (("q", "k", "v"), ("out",)), strict=True):
        _linear(linear, weights, *(f"{name}.self_attn.{part}_proj" for part in parts))
    if name.startswith("decoder"):
        _norm(layer.attention.layer_norm, weights, f"{name}.encoder_attn_layer_norm")
        for linear, parts in zip(layer.attention.linear, (("q",), ("k", "v"), ("out",)), strict=True):
            _linear(linear, weights, *(f"{name}.encoder_attn.{part}_proj" for part in parts))
    _norm(layer.ffn.layer_norm, weights, f"{name}.final_layer_norm")
    _linear(layer.ffn.linear_0, weights, f"{name}.fc1")
    _linear(layer.ffn.linear_1, weights, f"{name}.fc2")


def _linear(spec: Any, weights: Weights, *names: str) -> None:
    matrices = [weights[f"{name}.weight"] for name in names]
    biases = [
        weights.get(f"{name}.bias", np.zeros(len(own), np.float32)) for name, own in zip(names, matrices, strict=True)
    ]
    spec.weight, spec.bias = np.concatenate(matrices), np.concatenate(biases)


def _norm(spec: Any, weights: Weights, name: str) -> None:
    spec.gamma, spec.beta = weights[f"{name}.weight"], weights[f"{name}.bias"]
