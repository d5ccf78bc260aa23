"""The upload page: from a user's files to an economy that every other page can use."""
