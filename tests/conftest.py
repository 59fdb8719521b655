import pytest

pytest.register_assert_rewrite("support", "csystems_support", "departure_support")
