"""What each part of the client's report says, in the content model."""
