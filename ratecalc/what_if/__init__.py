"""The rate as it would be with other assumptions."""
