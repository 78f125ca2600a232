"""Risk assessments: from the records to the engine, kept unchanged, and marked when a fact moves on."""
