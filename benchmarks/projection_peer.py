"""Run by the peer's own Python: times `thinning.unclad` on the inputs given as JSON on the standard input."""

import gc
import json
import sys
import time

from api581.thinning import UncladThinning, unclad

inputs = json.load(sys.stdin)
gc.disable()
start = time.perf_counter()
factors = [unclad(UncladThinning.model_validate(each))["thinning_damage_factor"] for each in inputs]
json.dump({"seconds": time.perf_counter() - start, "factors": factors}, sys.stdout)
