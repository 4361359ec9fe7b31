;;; yangls-data-test.el --- Tests of instance data beside another server  -*- lexical-binding: t; -*-

;; Run by editors/test.sh, after yangls-test.el.

(defconst yangls-test-shop (expand-file-name "../shop/" yangls-test-folder))

;; The user's own server for XML and JSON, with the usual hooks.
(if yangls-test-eglot
    (add-to-list 'eglot-server-programs '((nxml-mode js-mode) "neighbour"))
  (lsp-workspace-folders-add yangls-test-shop)
  (lsp-register-client (make-lsp-client :server-id 'neighbour
                                        :new-connection (lsp-stdio-connection "neighbour")
                                        :major-modes '(nxml-mode js-mode)
                                        :priority 5)))
(dolist (hook '(nxml-mode-hook js-mode-hook))
  (add-hook hook (if yangls-test-eglot #'eglot-ensure #'lsp)))

(defun yangls-test-servers (folder)
  "Return the processes of yangls for FOLDER."
  (if yangls-test-eglot
      (seq-filter (lambda (server) (cl-typep server 'yangls-eglot-server))
                  (gethash (project-current nil folder) eglot--servers-by-project))
    (seq-filter (lambda (workspace) (eq (lsp--workspace-server-id workspace) 'yangls))
                (gethash (lsp-f-canonical folder) (lsp-session-folder->servers (lsp-session))))))

(defun yangls-test-shows (buffer text)
  (with-current-buffer buffer
    (seq-some (lambda (each) (string-search text (flymake-diagnostic-text each))) (flymake-diagnostics))))

(defmacro yangls-test-in (file &rest body)
  "Run BODY in FILE once both servers have spoken, and then drop the buffer."
  (declare (indent 1))
  `(progn
     (yangls-test-open ,file)
     (let ((data (current-buffer)))
       (unwind-protect
           (progn
             (yangls-test-diagnostic "The neighbour warns")
             (yangls-test-diagnostic "The frame is too large")
             ,@body)
         (with-current-buffer data
           (set-buffer-modified-p nil)
           (kill-buffer))))))

(ert-deftest yangls-data-leaves-other-files-alone ()
  (dolist (file '("package.json" "pom.xml"))
    (yangls-test-open (expand-file-name file yangls-test-shop))
    (yangls-test-diagnostic "The neighbour warns")
    (should-not yangls-beside-mode)
    (should-not (yangls-test-servers yangls-test-shop))))

(ert-deftest yangls-data-follows-an-unsaved-must ()
  (dolist (file '("links.xml" "links.json"))
    (yangls-test-in file
      (yangls-test-open "acme-links.yang")
      (should (= (length (yangls-test-servers yangls-test-folder)) 1))
      (yangls-test-replace "1500" "9216")
      (yangls-test-wait (lambda () (not (yangls-test-shows data "too large"))))
      (should (yangls-test-shows data "The neighbour warns"))
      (yangls-test-replace "9216" "1500")
      (yangls-test-wait (lambda () (yangls-test-shows data "too large"))))))

(ert-deftest yangls-data-completes-a-list-entry ()
  (yangls-test-in "links.xml"
    (yangls-test-replace "</link>" "</link>\n  <li")
    (completion-at-point)
    (should (string-match-p "</link>\n  <link>\n +<name>[^<]*</name>\n +</link>\n</links>" (buffer-string)))))

(ert-deftest yangls-data-completes-a-name-with-a-hyphen ()
  (yangls-test-in "links.json"
    (yangls-test-replace "\"duplex-mode\": \"full\"," "\"duplex-m\"")
    (backward-char)
    (completion-at-point)
    (should (string-match-p "\"eth0\",\n +\"duplex-mode\": \"[a-z]*\",\n +\"mtu" (buffer-string)))))

(ert-deftest yangls-data-completes-a-value ()
  (yangls-test-in "links.json"
    (yangls-test-replace "full" "ha")
    (completion-at-point)
    (should (string-search "\"duplex-mode\": \"half\"," (buffer-string)))))

(ert-deftest yangls-data-fixes-a-name ()
  (yangls-test-in "links.json"
    ;; lsp-mode 8 miscounts a character that takes two code units.
    (yangls-test-replace "\"duplex-mode\"" (concat (if yangls-test-eglot "\"😀\": 1, ") "\"duplex-mod\""))
    (yangls-test-diagnostic "duplex-mod\\b")
    (should (looking-at "\"?duplex-mod\""))
    (if yangls-test-eglot
        (let ((completing-read-function (lambda (_prompt choices &rest _) (caar choices))))
          (yangls-fix))
      (lsp-execute-code-action (seq-first (lsp-code-actions-at-point))))
    (should (string-search "\"duplex-mode\": \"full\"" (buffer-string)))))

(ert-deftest yangls-data-leads-into-the-module ()
  (yangls-test-in "links.xml"
    (yangls-test-go-to "mtu")
    (let (hover)
      (if yangls-test-eglot
          (run-hook-with-args-until-success 'eldoc-documentation-functions (lambda (text &rest _) (setq hover text)))
        (lsp-describe-thing-at-point)
        (setq hover (with-current-buffer "*lsp-help*" (buffer-string))))
      (should (string-search "The largest frame" hover)))
    (switch-to-buffer data)
    (xref-find-definitions (xref-backend-identifier-at-point (xref-find-backend)))
    (should (string-search "leaf mtu" (thing-at-point 'line)))))

(ert-deftest yangls-data-leaves-the-rest-to-the-other-server ()
  (yangls-test-in "links.json"
    (if yangls-test-eglot
        (eglot-format-buffer)
      (should (equal (mapcar #'lsp--workspace-server-id (lsp-feature? "textDocument/formatting")) '(neighbour)))
      (dolist (feature '("rangeFormatting" "foldingRange" "rename" "documentSymbol" "selectionRange" "semanticTokens"))
        (should-not (lsp-feature? (concat "textDocument/" feature))))
      (should-not (eq indent-region-function 'lsp-format-region))
      (lsp-format-buffer))
    (should (string-prefix-p "\n{" (buffer-string)))))

(ert-deftest yangls-data-needs-no-other-server ()
  (let ((js-mode-hook nil)
        (auto-mode-alist '(("\\.json\\'" . text-mode))))
    (switch-to-buffer (find-file-noselect (expand-file-name "new.json" yangls-test-folder)))
    (insert "{\"acme-links:links\": {\"lnk\": []}}")
    (save-buffer)
    (yangls-test-diagnostic "lnk")))

;;; yangls-data-test.el ends here
