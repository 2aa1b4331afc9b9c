#!/bin/sh
node ../../bin/slugify.js
status=$?
if [ "$status" -eq 2 ]; then
  echo '{"success":true}'
else
  echo "{\"success\":false,\"errors\":[{\"id\":\"exit-status\",\"expected\":2,\"actual\":$status}]}"
fi
