"""Messages that are no part of the API."""
