"""Prints a file as a C array and its size: python -m synth.plugin.embed NAME FILE"""

import sys
from pathlib import Path


def source(name: str, content: bytes) -> str:
    # A string compiles many times faster than a list of numbers.
    text = "".join(f"\\{byte:o}" for byte in content)
    return f'const unsigned char {name}[] = "{text}";\nconst int {name}_SIZE = {len(content)};'


if __name__ == "__main__":
    print(source(sys.argv[1], Path(sys.argv[2]).read_bytes()))
