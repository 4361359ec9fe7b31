;;; yangls-test.el --- Tests of yangls.el against the real server  -*- lexical-binding: t; -*-

;; Run by editors/test.sh, in a git repository of editors/test/workspace, once for each client,
;; after the documented setup.

(require 'ert)

(defconst yangls-test-eglot (equal (getenv "YANGLS_CLIENT") "eglot"))
(defconst yangls-test-folder default-directory)

(unless yangls-test-eglot
  (require 'lsp-mode)
  ;; The user's answer when lsp-mode asks for the root of the project.
  (lsp-workspace-folders-add yangls-test-folder))

(defun yangls-test-wait (condition)
  "Return the first true value of CONDITION."
  (let ((deadline (+ (float-time) 30)) result)
    (while (not (setq result (funcall condition)))
      (when (> (float-time) deadline)
        (ert-fail (list "timed out" (mapcar #'flymake-diagnostic-text (flymake-diagnostics)))))
      (accept-process-output nil 0.05))
    result))

(defun yangls-test-open (file)
  (switch-to-buffer (find-file-noselect (expand-file-name file yangls-test-folder)))
  ;; Batch mode runs no commands, and Eglot connects after one.
  (run-hooks 'post-command-hook)
  (yangls-test-wait (if yangls-test-eglot
                        #'eglot-managed-p
                      (lambda () (and lsp-managed-mode (lsp-workspaces))))))

(defun yangls-test-go-to (text)
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun yangls-test-replace (old new)
  (yangls-test-go-to old)
  (delete-char (length old))
  (insert new)
  ;; Emacs is never idle in batch mode.
  (when yangls-test-eglot (eglot--signal-textDocument/didChange)))

(defun yangls-test-diagnostic (pattern)
  "Wait for a diagnostic whose text matches PATTERN, and go to it."
  (let ((found (yangls-test-wait
                (lambda ()
                  (flymake-start)
                  (seq-find (lambda (each) (string-match-p pattern (flymake-diagnostic-text each)))
                            (flymake-diagnostics))))))
    (goto-char (flymake-diagnostic-beg found))
    found))

(defun yangls-test-apply-action (title)
  "Choose from the actions at point the one that starts with TITLE."
  (let ((last-nonmenu-event t)
        (completing-read-function
         (lambda (_prompt choices &rest _)
           (or (car (all-completions title choices))
               (ert-fail (list "no such action" title (all-completions "" choices)))))))
    (if yangls-test-eglot
        (eglot-code-actions (point) (1+ (point)) nil t)
      (lsp-execute-code-action
       (seq-find (lambda (action) (string-prefix-p title (lsp:code-action-title action)))
                 (lsp-code-actions-at-point))))))

(defun yangls-test-should-visit (file)
  "Check that the buffer visits FILE, and that no other file has its module."
  (should (equal (file-name-nondirectory buffer-file-name) file))
  (should (equal (directory-files "." nil (concat "\\`" (car (split-string file "@")))) (list file))))

(ert-deftest yangls-mode-indents-and-colours ()
  (let ((text "leaf a {\n  pattern '\\';\n  description\n    \"{ one\n two\";\n  // {\n  x:y;\n}\n"))
    (with-temp-buffer
      (insert (replace-regexp-in-string "^  +" "" text))
      (yangls-mode)
      (indent-region (point-min) (point-max))
      (should (equal (buffer-string) text))
      (font-lock-ensure)
      (pcase-dolist (`(,word . ,face) '(("leaf" . font-lock-keyword-face)
                                        ("a {" . font-lock-variable-name-face)
                                        ("two" . font-lock-string-face)
                                        ("x:y" . font-lock-preprocessor-face)))
        (yangls-test-go-to word)
        (should (eq (get-text-property (point) 'face) face))))))

(ert-deftest yangls-prefers-the-users-mode ()
  (define-derived-mode yang-mode prog-mode "Own")
  (let ((auto-mode-alist (cons '("\\.yang$" . yang-mode) (rassq-delete-all 'yangls-mode (copy-alist auto-mode-alist)))))
    (load "yangls" nil t)
    (with-current-buffer (find-file-noselect (expand-file-name "own.yang" yangls-test-folder))
      (should (eq major-mode 'yang-mode))
      (should (memq 'yangls-eglot-server (eglot--guess-contact))))))

(ert-deftest yangls-completes-a-tag ()
  (yangls-test-open "acme-ports.yang")
  (yangls-test-replace "ietf:hardware" "ietf:rout")
  (completion-at-point)
  (should (string-search "tags:module-tag \"ietf:routing\";" (buffer-string))))

(ert-deftest yangls-completes-a-type-with-its-import ()
  (yangls-test-open "acme-vlans@1.2.0.yang")
  (unwind-protect
      (progn
        (yangls-test-replace "type uint16" "type date-and-ti")
        (completion-at-point)
        (should (string-search "type yang:date-and-time" (buffer-string)))
        (should (string-search "import ietf-yang-types" (buffer-string))))
    (revert-buffer t t t)))

(ert-deftest yangls-follows-an-edit-of-an-import ()
  (yangls-test-open "acme-ports.yang")
  (yangls-test-open "acme-types@2.1.0.yang")
  (yangls-test-replace "typedef speed-mbps" "typedef renamed")
  (unwind-protect
      (progn
        (yangls-test-open "acme-ports.yang")
        (yangls-test-diagnostic "no type .speed-mbps"))
    (with-current-buffer "acme-types@2.1.0.yang"
      (yangls-test-replace "typedef renamed" "typedef speed-mbps"))))

(ert-deftest yangls-hover-gives-the-status-reason ()
  (yangls-test-open "acme-ports.yang")
  (yangls-test-go-to "speed-mbps")
  (let (hover)
    (if yangls-test-eglot
        (eglot-hover-eldoc-function (lambda (text &rest _) (setq hover text)))
      (lsp-describe-thing-at-point)
      (setq hover (with-current-buffer "*lsp-help*" (buffer-string))))
    (should (string-search "Too coarse for slow links" (yangls-test-wait (lambda () hover))))))

(ert-deftest yangls-reports-an-import-range ()
  (yangls-test-open "acme-ports.yang")
  (should (memq (flymake-diagnostic-type (yangls-test-diagnostic "2\\.1\\.0")) '(eglot-error :error))))

(ert-deftest yangls-goes-to-a-definition ()
  (yangls-test-open "acme-ports.yang")
  (yangls-test-go-to "speed-mbps")
  (xref-find-definitions (xref-backend-identifier-at-point (xref-find-backend)))
  (should (string-suffix-p "acme-types@2.1.0.yang" buffer-file-name))
  (should (string-search "typedef speed-mbps" (thing-at-point 'line))))

(ert-deftest yangls-renames-a-file-with-unsaved-text ()
  (yangls-test-open "acme-clock@1.0.0.yang")
  (yangls-test-replace "prefix ac;" "prefix unsaved;")
  (yangls-test-diagnostic "1\\.1\\.0")
  (yangls-test-apply-action "Rename")
  (yangls-test-should-visit "acme-clock@1.1.0.yang")
  (should (string-search "prefix unsaved;" (buffer-string)))
  (when yangls-test-eglot (should (buffer-modified-p)))
  ;; The server follows the buffer under its new name.
  (yangls-test-replace "\"1.1.0\"" "\"1.2.0\"")
  (yangls-test-diagnostic "1\\.2\\.0"))

(ert-deftest yangls-releases-a-breaking-change ()
  (yangls-test-open "acme-vlans@1.2.0.yang")
  (yangls-test-replace "1..4094" "1..1000")
  (yangls-test-diagnostic "narrowed")
  (yangls-test-apply-action "Release as 2.0.0")
  (yangls-test-should-visit "acme-vlans@2.0.0.yang")
  (save-buffer)
  (revert-buffer t t)
  (should (string-search "sv:module-version \"2.0.0\";" (buffer-string)))
  (should (string-search "range \"1..1000\";" (buffer-string))))

(when yangls-test-eglot
  (ert-deftest yangls-changes-nothing-if-the-new-file-exists ()
    (yangls-test-open "acme-types@2.1.0.yang")
    (let* ((uri (eglot--path-to-uri buffer-file-name))
           (start '(:line 0 :character 0))
           (edit `(:textDocument (:uri ,uri) :edits [(:range (:start ,start :end ,start) :newText "x")]))
           (rename `(:kind "rename" :oldUri ,uri :newUri ,(eglot--path-to-uri "acme-ports.yang"))))
      (should-error (eglot--apply-workspace-edit `(:documentChanges [,edit ,rename])) :type 'user-error)
      (should-not (buffer-modified-p))
      (yangls-test-should-visit "acme-types@2.1.0.yang"))))

;;; yangls-test.el ends here
