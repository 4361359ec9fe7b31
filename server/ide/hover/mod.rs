//! What is known of the thing under the cursor.
