"""What only a Windows Python can show. `.ci/wine` runs it on Linux."""
