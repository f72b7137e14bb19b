echo '{"order": [3, 1, 2]}'
