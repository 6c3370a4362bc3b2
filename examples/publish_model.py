"""Publishes an ONNX model from the Hugging Face hub. Usage: python publish_model.py <url> <model> <file>"""

import sys

from huggingface_hub import hf_hub_download

import snapset

url, model, file = sys.argv[1:]
with (
    open(hf_hub_download(model, file), "rb") as weights,
    open(hf_hub_download(model, "tokenizer.json"), "rb") as tokenizer,
):
    result = snapset.publish({"model.onnx": weights, "tokenizer.json": tokenizer}, url, message=f"{model} {file}")
print(result.version)
