"""What a picture is: panels, roles, captions and the glossary, as plain data."""
