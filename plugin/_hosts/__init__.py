"""What runs inside other programs. None of it imports Opora: each starts it as a process."""
