"""The types that every other layer speaks. Nothing here knows of files, SQL or HTTP."""
