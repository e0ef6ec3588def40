"""Series 1.020-1/83, issue 0-5: frames of multi-storey industrial buildings."""
