"""Excel's formula language: tokens, parser, evaluator and library. It knows no file."""
