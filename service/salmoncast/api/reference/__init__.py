"""The reference at /docs: the OpenAPI document, its opening text and its recorded replies."""
